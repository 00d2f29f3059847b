// expect: pass
// runs: 20
// never-says: CoroutineScheduler
import java.lang.ref.WeakReference
import java.util.concurrent.CompletableFuture
import kotlin.concurrent.thread
import kotlinx.coroutines.*
import kotlinx.coroutines.future.await
import kotlinx.coroutines.sync.*

private suspend fun depth(n: Int): Int = if (n == 0) 0.also { yield() } else depth(n - 1) + 1

/** Idle dispatchers are no hang while another timer is set. What the agent notes of a coroutine keeps no garbage. */
fun main(): Unit = runBlocking(Dispatchers.Default) {
    delay(200_000)
    val late = CompletableFuture<Int>()
    thread { Thread.sleep(200_000); late.complete(1) }
    late.await()
    check(depth(300) == 300)
    val mutex = async(Dispatchers.Unconfined) { WeakReference(Mutex().apply { lock() }) }.await()
    yield()
    System.gc()
    check(mutex.get() == null)
}
