// expect: pass
// jdk: 21
import java.io.IOException;
import java.net.*;
import java.util.concurrent.*;

/** An interrupt ends a virtual thread's accept, and a task scope forks. */
public class VirtualScopesAndSockets {
  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Thread acceptor = Thread.startVirtualThread(() -> { try { server.accept(); } catch (IOException expected) { } });
      Thread.sleep(10);
      acceptor.interrupt();
      assert acceptor.join(java.time.Duration.ofSeconds(5));
    }
    if (Runtime.version().feature() >= 25) {
      // By reflection, since the class is a preview.
      Class<?> type = Class.forName("java.util.concurrent.StructuredTaskScope");
      try (AutoCloseable scope = (AutoCloseable) type.getMethod("open").invoke(null)) {
        Callable<Integer> task = () -> 7;
        Object forked = type.getMethod("fork", Callable.class).invoke(scope, task);
        type.getMethod("join").invoke(scope);
        assert ((java.util.function.Supplier<?>) forked).get().equals(7);
      }
    }
  }
}
