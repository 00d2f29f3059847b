// expect: exception
// runs: 1
// says: a timeout hides a hang.*waits at TimeoutOfRunTest.kt:8 in CompletableDeferred.await\(\)
import kotlinx.coroutines.*
import kotlinx.coroutines.test.*

fun main() = runTest {
    launch(Dispatchers.Default) { CompletableDeferred<Int>().await() }
}
