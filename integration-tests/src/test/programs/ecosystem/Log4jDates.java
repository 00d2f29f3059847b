// expect: pass
// needs: org.apache.logging.log4j:log4j-core:2.21.0 org.apache.logging.log4j:log4j-api:2.21.0
import java.time.Instant;
import java.util.concurrent.*;
import org.apache.logging.log4j.core.pattern.DatePatternConverter;

/** Two threads format times with one converter. Most of a run is Log4j's class initializers. */
public class Log4jDates {
  static long roundTrip(DatePatternConverter converter, long millis) {
    StringBuilder text = new StringBuilder();
    converter.format(millis, text);
    return Instant.parse(text.append('Z')).toEpochMilli();
  }

  public static void main(String[] args) throws Exception {
    System.setProperty("log4j2.enableThreadlocals", "false");
    DatePatternConverter converter = DatePatternConverter.newInstance(new String[] {"ISO8601_PERIOD", "UTC"});
    FutureTask<Long> other = new FutureTask<>(() -> roundTrip(converter, 2000));
    new Thread(other).start();
    assert roundTrip(converter, 1000) == 1000 && other.get() == 2000;
  }
}
