// expect: exception
// runs: 1
// says: Caused by: java.util.NoSuchElementException[^:]*:[^:]*\(InlinedLines.kt:11\)
// never-says: InlinedLines.kt:(1[4-9]|[2-9]\d)
import kotlinx.coroutines.*

/** The library's inlined code throws, and the trace is copied into the coroutine that waits. */
fun main(): Unit = runBlocking {
    val numbers = listOf(1, 2).map { it + 1 }
    withContext(Dispatchers.Default) {
        numbers.first { it == 0 }
    }
}
