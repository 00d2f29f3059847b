import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;

/** Micrometer: a registry that is added while a counter is being made never gets that counter. */
public class LateRegistry {
  public static void main(String[] args) throws InterruptedException {
    for (int round = args.length == 0 ? 1 : Integer.parseInt(args[0]); round > 0; round--) {
      CompositeMeterRegistry composite = new CompositeMeterRegistry();
      SimpleMeterRegistry late = new SimpleMeterRegistry();
      Thread maker = new Thread(() -> composite.counter("requests"), "maker");
      Thread adder = new Thread(() -> composite.add(late), "adder");
      maker.start();
      adder.start();
      maker.join();
      adder.join();
      composite.counter("requests").increment();
      if (late.counter("requests").count() != 1) throw new AssertionError("the count is lost");
    }
  }
}
