// needs: io.micrometer:micrometer-registry-otlp:1.15.0 io.micrometer:micrometer-core:1.15.0 io.micrometer:micrometer-commons:1.15.0
// method: DefaultExponentialHistogramSnapShot.getEmptySnapshotForScale
import io.micrometer.registry.otlp.internal.CumulativeBase2ExponentialHistogram;
/** Micrometer 6243. */
public class MicrometerScaleCache {
  static void measure() {
    var histogram = new CumulativeBase2ExponentialHistogram(20, 16, 0, null);
    histogram.recordDouble(2);
    histogram.recordDouble(900);
  }
  public static void main(String[] args) throws Exception {
    Thread other = new Thread(MicrometerScaleCache::measure);
    other.start();
    measure();
    other.join();
  }
}
