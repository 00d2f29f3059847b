// expect: dormancy
// runs: 100
// says: Order: if A's ChannelIterator.hasNext\(\) at OfferedTooEarly.kt:11 comes before B's Channel.trySend\(\) at OfferedTooEarly.kt:12
// never-says: with no switch
import kotlinx.coroutines.*
import kotlinx.coroutines.channels.*

/** A switch inside the dispatcher decides, which is no window that the user could close. */
fun main(): Unit = runBlocking {
    val channel = Channel<Int>()
    launch(Dispatchers.Default) { for (element in channel) println(element) }
    launch(Dispatchers.Default) { if (channel.trySend(1).isSuccess) channel.close() }
}
