import kotlinx.coroutines.*;
import org.junit.jupiter.api.*;

public class CoroutineCases {
  public static class Shared {
    @Test void usesTheDispatcherAndItsTimer() throws Exception {
      BuildersKt.runBlocking(Dispatchers.getDefault(), (scope, rest) -> DelayKt.delay(10, rest));
    }

    @Test void leavesItsOwnDispatcherOpen() throws Exception {
      BuildersKt.runBlocking(ThreadPoolDispatcherKt.newSingleThreadContext("own"), (scope, rest) -> DelayKt.delay(10, rest));
    }
  }
}
