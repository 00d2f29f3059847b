// expect: pass
import java.math.BigDecimal;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;

/** Each run finds the statics as their initializers left them, whatever the last run did. */
public class TablesAreFresh {
  enum Color {
    RED, GREEN;
    int uses;
  }

  enum Size { SMALL, LARGE }

  record Pair(String name, int[] values) {}

  interface Limits {
    List<String> NAMES = new ArrayList<>(List.of("a"));
    long BIG = Long.parseLong("12345678901");
  }

  static class Base {
    static int made;
  }

  static class Tables extends Base {
    static final int[] SQUARES = new int[50_000];
    static final Map<String, Pair> BY_NAME = new ConcurrentHashMap<>();
    static final Map<Color, Size> SIZES = new HashMap<>();
    static final EnumSet<Color> COLORS = EnumSet.allOf(Color.class);
    static final Object[] CYCLE = new Object[2];
    static final String LITERAL = "text".toString();
    static final String MADE = new String("text");
    static final Integer SMALL = 7;
    static final Pattern WORD = Pattern.compile("[a-z]+\\d");
    static final BigDecimal PRICE = new BigDecimal("1.50");
    static final IntSupplier NEXT;
    static double ratio = 0.5;

    static {
      for (int i = 0; i < SQUARES.length; i++) SQUARES[i] = i * i;
      for (int i = 0; i < 300; i++) BY_NAME.put("n" + i, new Pair("n" + i, SQUARES));
      Iterator<Color> colors = COLORS.iterator();
      while (colors.hasNext()) SIZES.put(colors.next(), Size.LARGE);
      CYCLE[0] = CYCLE;
      int[] counter = {Limits.NAMES.size()};
      NEXT = () -> counter[0]++;
      made++;
    }
  }

  public static void main(String[] args) throws Exception {
    assert Tables.SQUARES[9]++ == 81 && Tables.BY_NAME.remove("n7").values() == Tables.SQUARES;
    assert Tables.CYCLE[0] == Tables.CYCLE && Tables.CYCLE[1] == null && Base.made++ == 1;
    assert Tables.LITERAL == "text" && Tables.MADE != "text" && Tables.SMALL == Integer.valueOf(7);
    assert Tables.SIZES.remove(Color.RED) == Size.LARGE && Color.RED.uses++ == 0;
    assert Tables.COLORS.remove(Color.GREEN) && Color.valueOf("GREEN") == Color.GREEN;
    assert Tables.WORD.matcher("ab1").matches() && Tables.PRICE.toString().equals("1.50");
    assert Tables.NEXT.getAsInt() == 1 && Tables.ratio++ == 0.5 && Limits.BIG == 12345678901L;
    assert Limits.NAMES.add("b") && Limits.NAMES.size() == 2;
    Tables.CYCLE[1] = "used";
    Thread other = new Thread(() -> Tables.BY_NAME.put("late", new Pair("", null)));
    other.start();
    System.out.println(Tables.BY_NAME.size() + " " + Tables.CYCLE.hashCode() + " " + System.nanoTime());
    other.join();
  }
}
