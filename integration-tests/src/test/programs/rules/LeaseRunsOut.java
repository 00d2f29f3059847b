// expect: exception
import java.time.Duration;
import java.time.Instant;

/** One thread, no timer, and a clock that is read through the JDK. */
public class LeaseRunsOut {
  public static void main(String[] args) {
    Instant granted = Instant.now();
    assert Duration.between(granted, Instant.now()).toMillis() < 240;
  }
}
