// needs: io.micrometer:micrometer-core:1.3.0
// method: MeterRegistry.getOrCreateMeter
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
/** Micrometer 1622 (pull request 1628). */
public class MicrometerLostCount {
  public static void main(String[] args) throws Exception {
    CompositeMeterRegistry all = new CompositeMeterRegistry();
    SimpleMeterRegistry child = new SimpleMeterRegistry();
    all.add(child);
    Thread other = new Thread(() -> all.counter("hits").increment());
    other.start();
    all.counter("hits").increment();
    other.join();
    assert child.counter("hits").count() == 2 : child.counter("hits").count();
  }
}
