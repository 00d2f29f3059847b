// expect: exception
import java.text.*;
import java.util.*;

/** One DecimalFormat keeps the digits of the number that it is reading. */
public class SharedNumberFormat {
  public static void main(String[] args) throws Exception {
    NumberFormat format = new DecimalFormat("0.0", DecimalFormatSymbols.getInstance(Locale.ROOT));
    Both.run(
        i -> { assert format.parse("1.5").doubleValue() == 1.5 : "another number's digits"; },
        i -> { assert format.parse("2.5").doubleValue() == 2.5 : "another number's digits"; });
  }
}
