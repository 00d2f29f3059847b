// expect: exception
import java.util.*;

/** Each add reads the time and writes it back. */
public class CalendarLosesADay {
  public static void main(String[] args) throws Exception {
    Calendar calendar = Calendar.getInstance(TimeZone.getTimeZone("UTC"));
    calendar.setTimeInMillis(0);
    Both.run(i -> calendar.add(Calendar.DAY_OF_MONTH, 1));
    assert calendar.getTimeInMillis() == 2 * Both.ROUNDS * 86_400_000L : "a day was lost";
  }
}
