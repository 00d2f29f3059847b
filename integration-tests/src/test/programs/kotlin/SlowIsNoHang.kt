// expect: exception
// runs: 1
// never-says: hides a hang
import kotlinx.coroutines.*

/** One thread has the timers of the timeout and of the delay. Without both, the run would hang. */
fun main() = runBlocking {
    withTimeout(1000) { withContext(Dispatchers.Default) { delay(2000) } }
}
