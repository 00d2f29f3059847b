import java.io.*;
import java.net.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

/** Does the awkward thing that its argument names. */
public class Misbehaves {
  static volatile int turn;
  static final Object A = new Object(), B = new Object();

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "two-ways" -> {
        new Thread(() -> { turn = 1; turn = 2; }).start();
        int seen = turn;
        System.out.println(seen == 0 ? "passing" : "failing");
        if (seen == 1) throw new IllegalStateException();
        assert seen == 0;
      }
      case "crash" -> new ProcessBuilder("kill", "-9", "" + ProcessHandle.current().pid()).start().waitFor();
      case "memory" -> { for (List<long[]> all = new ArrayList<>(); ; ) all.add(new long[1 << 16]); }
      case "native" -> new FileInputStream("fifo").close();
      case "endless" -> { for (AtomicLong count = new AtomicLong(); count.incrementAndGet() != 0; ) { } }
      case "stranger" -> {
        // The JDK's own group is for its services, whose threads are real.
        CountDownLatch done = new CountDownLatch(1);
        new Thread(Thread.currentThread().getThreadGroup().getParent(), () -> { turn = 1; done.countDown(); }).start();
        new ProcessBuilder("sleep", "0.3").start().waitFor();
      }
      case "leak" -> {
        // Nothing tells the agent of this use of the JDK's state.
        javax.net.ssl.HostnameVerifier before = javax.net.ssl.HttpsURLConnection.getDefaultHostnameVerifier();
        assert before.getClass().getClassLoader() == null;
        javax.net.ssl.HttpsURLConnection.setDefaultHostnameVerifier((host, session) -> false);
      }
      case "permanent" -> URLConnection.setContentHandlerFactory(type -> null);
      case "once" -> { assert !new File("been-here").createNewFile(); }
      case "drifts" -> {
        if (new File("been-here").createNewFile()) turn = 5;
        Thread t = new Thread(() -> turn = 1);
        t.start();
        turn = 2;
      }
      case "echo" -> System.in.transferTo(System.out);
      case "exit" -> System.exit(42);
      case "cycle", "gated" -> {
        Object gate = new Object();
        Thread t = new Thread(() -> { synchronized (gate) { synchronized (A) { synchronized (B) { } } } });
        t.start();
        Thread.sleep(10_000);
        synchronized (args[0].equals("gated") ? gate : new Object()) { synchronized (B) { synchronized (A) { } } }
      }
      default -> throw new IllegalArgumentException(args[0]);
    }
  }
}
