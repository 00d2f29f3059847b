// expect: pass
// varies: yes
import java.math.BigInteger;
import java.util.*;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Each of these does something that a copy of its statics would lack. */
public class ImpureInitializers {
  static final List<String> REGISTERED = new ArrayList<>();
  static final ThreadLocal<String> LOCAL = new ThreadLocal<>();
  static int given;

  static class Registers { static int x = REGISTERED.add("r") ? 1 : 0; }
  static class ReadsEarlier { static int x = given; }
  static class Prints { static int x; static { System.out.println("initialized"); } }
  static class SetsProperty { static int x; static { System.setProperty("set", "yes"); } }
  static class ReadsProperty { static String x = System.getProperty("given"); }
  static class Interrupts {
    static final Supplier<Thread> SELF = Thread::currentThread;
    static int x;
    static { SELF.get().interrupt(); }
  }
  static class Draws { static int x = new Random().nextInt(2); }
  static class TestsPrime { static boolean x = BigInteger.ONE.shiftLeft(61).subtract(BigInteger.ONE).isProbablePrime(10); }
  static class Hashes { static int x = new Object().hashCode() & 1; }
  static class Iterates { static String x = Set.of("a", "b").iterator().next(); }
  static class UsesLocale { static String x = "i".toUpperCase(); }

  public static void main(String[] args) {
    given = Objects.hashCode(new Object()) & 1;
    System.setProperty("given", "" + given);
    Locale.setDefault(given == 0 ? Locale.ROOT : Locale.forLanguageTag("tr"));
    assert Registers.x == 1 && REGISTERED.size() == 1;
    assert ReadsEarlier.x == given && ReadsProperty.x.equals("" + given);
    assert Prints.x + SetsProperty.x == 0 && System.getProperty("set") != null;
    assert Interrupts.x == 0 && Thread.interrupted();
    assert Iterates.x.equals(Set.of("a", "b").iterator().next());
    assert UsesLocale.x.equals("i".toUpperCase());
    ThreadLocalRandom local = ThreadLocalRandom.current();
    System.out.println(TestsPrime.x + " " + local.nextInt());
    System.out.println(Draws.x + " " + Hashes.x + " " + new Random().nextInt() + " " + new Object().hashCode());
  }
}
