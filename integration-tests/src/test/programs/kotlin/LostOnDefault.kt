// expect: exception
// runs: 100
// says: a lost update.*coroutine "clicker[01]" \(on "DefaultDispatcher-worker-\d"\) reads
import kotlinx.coroutines.*

fun main() = runBlocking {
    var clicks = 0
    coroutineScope { repeat(2) { launch(Dispatchers.Default + CoroutineName("clicker$it")) { clicks++ } } }
    check(clicks == 2)
}
