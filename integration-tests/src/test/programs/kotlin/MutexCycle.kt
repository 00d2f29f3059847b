// expect: dormancy
// runs: 200
// says: coroutine "ab" waits at MutexCycle.kt:10 to lock a Mutex that coroutine "ba" locked at MutexCycle.kt:9 .*Cause: lock-order cycle
// never-says: MutexCycle.kt:([2-9]\d|18|19)|limit of work
import kotlinx.coroutines.*
import kotlinx.coroutines.sync.*

private suspend fun both(first: Mutex, second: Mutex) =
    first.withLock {
        second.withLock { }
    }

fun main(): Unit = runBlocking {
    val (a, b) = Mutex() to Mutex()
    launch(Dispatchers.Default + CoroutineName("ab")) { both(a, b) }
    launch(Dispatchers.Default + CoroutineName("ba")) { both(b, a) }
}
