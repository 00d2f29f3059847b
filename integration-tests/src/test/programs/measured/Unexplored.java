import java.io.Serializable;
import java.lang.ref.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;

/** Programs that pass, and of which a search cannot try every behaviour. The argument names one. */
public class Unexplored {
  public static void main(String[] args) {
    switch (args[0]) {
      case "cleaner" -> Cleaner.create().register(new Object(), () -> {});
      case "soft" -> new SoftReference<>(new Object()).get();
      case "methods" -> Unexplored.class.getDeclaredMethods();
      case "reference" -> ((IntSupplier & Serializable) new AtomicInteger()::get).getAsInt();
      default -> throw new IllegalArgumentException(args[0]);
    }
  }
}
