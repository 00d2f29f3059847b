// expect: dormancy
// runs: 1
// says: coroutines: the coroutine from ManyWaits.kt:13 waits at ManyWaits.kt:14 for the next element of a Channel, or for its close the coroutine from ManyWaits.kt:16 waits at ManyWaits.kt:16 for a callback to resume it the coroutine from ManyWaits.kt:17 waits at ManyWaits.kt:19 in Flow.collect\(\) coroutine "twice" waits at ManyWaits.kt:23 to lock a Mutex that it locked at ManyWaits.kt:22 the coroutine with no name waits at ManyWaits.kt:26 for the coroutine from ManyWaits.kt:13 to end Cause:
import kotlinx.coroutines.*
import kotlinx.coroutines.channels.*
import kotlinx.coroutines.flow.*
import kotlinx.coroutines.sync.*

/** Each is told by the call that it is still in, and not by one that has returned. The sequence is no coroutine. */
suspend fun main() {
    val channel = Channel<Int>(1).apply { trySend(1) }
    val mutex = Mutex()
    val reader = GlobalScope.launch {
        for (element in channel) delay(5)
    }
    GlobalScope.launch(Dispatchers.IO) { suspendCancellableCoroutine<Unit> { } }
    GlobalScope.launch {
        MutableStateFlow(0).map { delay(5) }
            .collect { delay(5) }
    }
    GlobalScope.launch(CoroutineName("twice")) {
        mutex.lock()
        withContext(Dispatchers.IO) { mutex.lock() }
    }
    sequence { yield(1); yield(2) }.first()
    reader.join()
}
