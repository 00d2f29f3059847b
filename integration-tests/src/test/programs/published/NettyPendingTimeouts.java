// needs: io.netty:netty-common:4.1.119.Final
// method: expireTimeouts HashedWheelTimeout.cancel
import io.netty.util.*;
import java.util.concurrent.TimeUnit;
/** Netty 14959. Either the worker pauses before it expires timeouts, or the caller inside cancel. */
public class NettyPendingTimeouts {
  public static void main(String[] args) throws Exception {
    HashedWheelTimer timer = new HashedWheelTimer(10, TimeUnit.MILLISECONDS);
    Timeout timeout = timer.newTimeout(t -> {}, 50, TimeUnit.MILLISECONDS);
    Thread.sleep(30); // a request that is answered before its deadline
    timeout.cancel();
    Thread.sleep(1000);
    long pending = timer.pendingTimeouts();
    timer.stop();
    assert pending == 0 : pending;
  }
}
