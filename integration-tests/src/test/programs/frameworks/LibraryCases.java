import static org.junit.jupiter.api.Assertions.*;

import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junitpioneer.jupiter.*;
import org.mockito.*;
import org.objectweb.asm.*;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.scheduling.annotation.*;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Tests on the libraries that tests use. The names say how they end. */
public class LibraryCases {
  static class Seats {
    volatile int free = 1;
    @Async public CompletableFuture<Boolean> book() { boolean there = free > 0; if (there) free--; return CompletableFuture.completedFuture(there); }
    @Async public synchronized CompletableFuture<Boolean> bookAlone() { return book(); }
  }

  @EnableAsync static class Setup { }

  @SpringJUnitConfig({Setup.class, Seats.class})
  static class Spring {
    @Autowired Seats seats;
    @Test void failsBehindAsync() { CompletableFuture<Boolean> a = seats.book(), b = seats.book(); assertNotEquals(a.join(), b.join()); }
    @Test void hasFreshBeans() { CompletableFuture<Boolean> a = seats.bookAlone(), b = seats.bookAlone(); assertNotEquals(a.join(), b.join()); }
  }

  @ExtendWith(org.mockito.junit.jupiter.MockitoExtension.class)
  static class Mocks {
    static class Service { Callable<String> source; }
    @Mock Callable<String> source;
    @InjectMocks Service service;

    @Test void injects(@Mock Runnable task) throws Exception {
      Mockito.when(source.call()).thenReturn("x");
      new Thread(task).start();
      assertEquals("x", service.source.call());
      Mockito.verify(task, Mockito.timeout(2000)).run();
    }
    @Test void failsByAnUnusedStub() throws Exception { Mockito.when(source.call()).thenReturn("x"); }
    @Test void failsInASpy() throws Exception { assertEquals(2, Mockito.spy(new JupiterCases.Counter()).twice(false)); }
  }

  static class Others {
    @Test @SetSystemProperty(key = "case.mode", value = "on") @DefaultLocale("fr")
    void hasItsSettings() { assertEquals("on fr", System.getProperty("case.mode") + " " + Locale.getDefault()); }

    @RetryingTest(maxAttempts = 2, name = "failsEveryAttempt {index}") void retried() { fail("again"); }

    @Test void awaits() {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture.delayedExecutor(5, TimeUnit.MINUTES).execute(() -> done.set(true));
      org.awaitility.Awaitility.await().pollInterval(Duration.ofMinutes(1)).atMost(Duration.ofHours(1)).untilTrue(done);
    }

    @Test void failsSoftly() throws Exception {
      int count = new JupiterCases.Counter().twice(false);
      org.assertj.core.api.SoftAssertions.assertSoftly(softly -> softly.assertThat(count).isEqualTo(2));
    }
  }

  /** Each defines a class of the same name, which a loader can take only once. */
  static class Generating {
    static void define(int constant) throws Exception {
      new JupiterCases.Counter().twice(true);
      assertThrows(ClassNotFoundException.class, () -> Class.forName("Generated"));
      ClassWriter writer = new ClassWriter(0);
      writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Generated", null, "java/lang/Object", null);
      writer.visitField(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "VALUE", "I", null, constant);
      Class<?> type = MethodHandles.lookup().defineClass(writer.toByteArray());
      assertEquals(constant, type.getField("VALUE").get(null));
      assertSame(type, Class.forName("Generated"));
      assertThrows(LinkageError.class, () -> MethodHandles.lookup().defineClass(writer.toByteArray()));
    }

    static class One { @Test void definesOne() throws Exception { define(1); } }
    static class Two { @Test void definesAnother() throws Exception { define(2); } }
    static class Any { @Test void definesANewOneEachTime() throws Exception { define(new Random().nextInt()); } }
  }
}
