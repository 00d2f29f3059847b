// needs: org.apache.logging.log4j:log4j-core:2.20.0 org.apache.logging.log4j:log4j-api:2.20.0
// method: DatePatternConverter.formatWithoutThreadLocals
import java.time.Instant;
import org.apache.logging.log4j.core.pattern.DatePatternConverter;
/** Log4j 2 pull request 1485. */
public class Log4j2MixedDate {
  static void check(DatePatternConverter converter, long millis) {
    StringBuilder text = new StringBuilder();
    converter.format(millis, text);
    assert Instant.parse(text + "Z").toEpochMilli() == millis : text + " for " + Instant.ofEpochMilli(millis);
  }
  public static void main(String[] args) throws Exception {
    System.setProperty("log4j2.enableThreadlocals", "false");
    DatePatternConverter converter = DatePatternConverter.newInstance(new String[] {"ISO8601_PERIOD", "UTC"});
    Thread other = new Thread(() -> check(converter, 1_700_000_001_000L));
    other.start();
    check(converter, 1_700_000_002_000L);
    other.join();
  }
}
