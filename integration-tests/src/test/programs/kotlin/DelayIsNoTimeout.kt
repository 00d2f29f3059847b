// expect: exception
// runs: 1
// never-says: hides a hang
import kotlinx.coroutines.*

/** The main thread waits for its delay in a timed park. */
fun main() = runBlocking {
    val job = launch(Dispatchers.Default) { delay(2000) }
    delay(100)
    check(job.isCompleted)
}
