import static org.junit.jupiter.api.Assertions.*;

import java.nio.file.*;
import java.util.Random;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.extension.*;
import org.junit.jupiter.params.*;
import org.junit.jupiter.params.provider.ValueSource;

/** What a test can see of its classes and its launcher, and which tests there are. */
public class SameCases {
  @Tag("fast")
  static class Same {
    Object port;
    @RegisterExtension BeforeEachCallback store = context -> port = context.getStore(ExtensionContext.Namespace.GLOBAL).get("port");

    @Test void seesTheStore() { assertEquals(8080, port); }
    @Test void hasItsPackage() { assertEquals("6.2.19", org.springframework.core.SpringVersion.class.getPackage().getImplementationVersion()); }

    @Test void sharesItsLoader() throws Exception {
      assertSame(getClass(), ClassLoader.getSystemClassLoader().loadClass(getClass().getName()));
      assertSame(getClass(), new ClassLoader() { }.loadClass(getClass().getName()));
    }

    @Test void notSearched() { }
    @Test void alsoNot() { }
  }

  @ParameterizedClass
  @ValueSource(ints = {1, 2})
  static class Rows {
    @Parameter int row;
    @Test @Tag("fast") void quick() { }
    @Test void slow() { fail("the tag leaves it out"); }
  }

  static class Some {
    @ParameterizedTest @Tag("fast") @ValueSource(ints = {1, 2, 3}) void row(int row) { }
  }

  static class Names {
    @Test void first() throws Exception { Files.createFile(Path.of("file" + new Random().nextLong())); }
    @Test void second() throws Exception { first(); }
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Native {
    static class Slow {
      static int ready;
      static { java.util.concurrent.locks.LockSupport.parkNanos(60_000_000_000L); ready = 1; }
    }

    /** As native code does, it has the JVM itself initialize a class. The run ends meanwhile. */
    @Test void aEndsInAnInitializer() throws Exception {
      assertThrows(UnsatisfiedLinkError.class, () -> System.loadLibrary("absent"));
      java.lang.reflect.Field field = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
      field.setAccessible(true);
      sun.misc.Unsafe unsafe = (sun.misc.Unsafe) field.get(null);
      Thread thread = new Thread(new java.util.concurrent.FutureTask<>(() -> unsafe.allocateInstance(Slow.class)));
      thread.setDaemon(true);
      thread.start();
      Thread.sleep(1000);
    }

    @Test void bStillHasTheClass() { assertEquals(1, Slow.ready); }
  }
}
