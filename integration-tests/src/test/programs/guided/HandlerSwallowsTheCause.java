// expect: dormancy
// says: "loader" threw java.io.IOException: disk at HandlerSwallowsTheCause.java:8. A handler has caught that
import java.io.IOException;
import java.util.concurrent.*;

public class HandlerSwallowsTheCause {
  static void load() throws IOException {
    throw new IOException("disk");
  }

  public static void main(String[] args) throws Exception {
    CountDownLatch loaded = new CountDownLatch(1);
    new Thread(() -> {
      try {
        load();
        loaded.countDown();
      } catch (IOException ignored) {
        // The bug.
      }
    }, "loader").start();
    loaded.await();
  }
}
