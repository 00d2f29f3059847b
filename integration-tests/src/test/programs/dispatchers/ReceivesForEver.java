// expect: dormancy
// runs: 1
// needs: org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.10.2 org.jetbrains.kotlin:kotlin-stdlib:2.1.0
// says: coroutine "reader" waits at ReceivesForEver.java:13 in Channel.receive\(\)
import kotlinx.coroutines.*;
import kotlinx.coroutines.channels.*;

/** The idle threads of Kotlin's dispatcher keep timers, which must not hide the hang. */
public class ReceivesForEver {
  public static void main(String[] args) throws Exception {
    Channel<Object> channel = ChannelKt.Channel(0, BufferOverflow.SUSPEND, null);
    BuildersKt.runBlocking(Dispatchers.getDefault().plus(new CoroutineName("reader")), (scope, rest) -> {
      return channel.receive(rest);
    });
  }
}
