// outcomes: 4
// strategies: reach
import java.lang.reflect.Field;

/** A system property and a volatile field that is reached by reflection each have two orders. */
public class TalksThroughTheJdk {
  static volatile int flag;

  public static void main(String[] args) throws Exception {
    Field field = TalksThroughTheJdk.class.getDeclaredField("flag");
    Thread one = new Thread(() -> System.setProperty("mode", "on")), two = new Thread(() -> flag = 1);
    one.start();
    two.start();
    System.out.print(System.getProperty("mode") + field.getInt(null));
  }
}
