// expect: race
// with: races=fail
import java.util.*;

/** Formatting changes the format. */
public class SharedFormat {
  static final java.text.DateFormat FORMAT = new java.text.SimpleDateFormat("yyyy");

  public static void main(String[] args) throws Exception {
    new Thread(() -> FORMAT.format(new Date(0))).start();
    FORMAT.format(new Date(0));
  }
}
