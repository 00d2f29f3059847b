// expect: dormancy
// runs: 1
// says: \(in coroutine "io"\) at BlocksItsThread.kt:8 waits for a signal
import java.util.concurrent.CountDownLatch
import kotlinx.coroutines.*

fun main(): Unit = runBlocking {
    launch(Dispatchers.IO + CoroutineName("io")) { CountDownLatch(1).await() }
}
