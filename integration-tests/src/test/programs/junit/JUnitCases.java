import static org.junit.jupiter.api.Assertions.*;

import dev.serialize.api.*;
import dev.serialize.junit.Interleaved;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.*;
import org.mockito.*;

/** Tests whose names say how they must end: fails..., aborts..., and otherwise a pass. */
public class JUnitCases {
  static class Counter {
    static int made;
    int count;
    Counter() { made++; }
    void increment() { count++; }
    synchronized int next() { return ++count; }
  }

  enum Mode { SLOW, FAST; int uses; }

  static void twice(Runnable work) throws InterruptedException {
    Thread other = new Thread(work, "other");
    other.start();
    work.run();
    other.join();
  }

  static void log(String file) throws Exception {
    Files.writeString(Path.of(file), "x", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  static class Basics {
    @TempDir Path folder;
    Counter counter;
    final List<String> order = new ArrayList<>();

    @BeforeEach void before(TestInfo info) { counter = new Counter(); order.add(info.getDisplayName()); }
    @AfterEach void after(TestInfo info) throws Exception { if (info.getDisplayName().startsWith("counted")) log("after-each"); }

    @Interleaved(runs = 25) void counted() { assertEquals(1, Counter.made); assertEquals(1, order.size()); }
    @Interleaved void failsByLostUpdate() throws Exception { twice(counter::increment); assertEquals(2, counter.count); }
    @Interleaved(points = "sync") void hiddenUnderSync() throws Exception { twice(counter::increment); assertEquals(2, counter.count); }
    @Interleaved(races = "fail") void failsByRace() throws Exception { twice(counter::increment); }
    @Interleaved void failsInAnotherThread() { new Thread(() -> { throw new IllegalStateException("late"); }).start(); }
    @Interleaved(runs = 20) void tempDirIsEmptyEachTime(@TempDir Path other) throws Exception { Files.createFile(folder.resolve("a")); Files.createDirectory(other.resolve("b")); }
    @Interleaved void abortsByAssumption() { Assumptions.assumeTrue(false); }
    @Interleaved(runs = 20) void leavesAPool() throws Exception { Executors.newFixedThreadPool(1).submit(() -> 1).get(); }
    @Interleaved(runs = 20) void sleepsForHours() throws Exception { System.out.println("not shown"); Thread.sleep(7_200_000); }
    @Interleaved(strategy = "reach", runs = 1) void failsWhenCutShort() throws Exception { twice(counter::next); }
    @Interleaved(strategy = "pcx") void failsByBadOption() { }
    @Test @Interleaved(runs = 5) void markedTwice() { assertEquals(1, Counter.made); }

    @Interleaved void failsByDeadlock() throws Exception {
      Object a = new Object(), b = new Object();
      Thread other = new Thread(() -> { synchronized (b) { synchronized (a) { } } });
      other.start();
      synchronized (a) { synchronized (b) { } }
      other.join();
    }

    @Test void ordinary() throws Exception {
      long start = System.currentTimeMillis();
      assertTrue(java.lang.reflect.Modifier.isSynchronized(Counter.class.getDeclaredMethod("next").getModifiers()));
      for (int i = 0; i < 30; i++) assertEquals(1, CompletableFuture.supplyAsync(() -> 1).get());
      assertTrue(Math.abs(start - Files.getLastModifiedTime(folder).toMillis()) < 600_000);
    }
  }

  @Interleaved(runs = 20)
  static class WholeClass {
    static ExecutorService pool;
    int level;

    @BeforeAll static void start() { pool = Executors.newFixedThreadPool(1); }
    @AfterAll static void stop() { pool.shutdown(); }
    @BeforeEach void outer() { level = 1; }

    static Stream<Arguments> queues() { return Stream.of(Arguments.of("list", (Supplier<Queue<Integer>>) LinkedList::new), Arguments.of("deque", (Supplier<Queue<Integer>>) ArrayDeque::new)); }
    static List<Counter> counters() { return List.of(new Counter()); }

    @Test void usesThePool() throws Exception { assertEquals(1, pool.submit(() -> { Thread.sleep(7_200_000); return 1; }).get()); }
    @ParameterizedTest @EnumSource(Mode.class) void takesEnums(Mode mode) { assertEquals(0, Mode.valueOf(mode.name()).uses++); assertEquals(1, mode.uses); }
    @ParameterizedTest @MethodSource("queues") void takesLambdas(String name, Supplier<Queue<Integer>> queue) { assertEquals(name.equals("list"), queue.get() instanceof List); }
    @ParameterizedTest @MethodSource("counters") void takesObjects(Counter counter) { assertEquals(1, counter.next()); }

    @Nested class Inner {
      @BeforeEach void inner() { level *= 10; }
      @Test void seesBoth() throws Exception { assertEquals(10, level); Thread.sleep(7_200_000); }
    }
  }

  static class OnceOnly {
    static String name;

    @BeforeAll static void prepare() throws Exception { name = "set"; Files.writeString(Path.of("before-all"), "x", StandardOpenOption.CREATE, StandardOpenOption.APPEND); }
    @Interleaved(runs = 20) void seesItsValue() { assertEquals("set", name); }
  }

  @ExtendWith(org.mockito.junit.jupiter.MockitoExtension.class)
  static class Mocked {
    static final class Store { synchronized int load() { return 0; } }
    @Mock Store store;
    @Mock Supplier<String> names;

    @Interleaved(runs = 30) void mocksAreFresh() throws Exception {
      Mockito.when(store.load()).thenReturn(5);
      twice(() -> assertEquals(5, store.load()));
      Mockito.verify(store, Mockito.times(2)).load();
      assertNull(names.get());
    }

    @Interleaved(runs = 10) void verifiesInModelTime() {
      new Thread(() -> { java.util.concurrent.locks.LockSupport.parkNanos(100_000_000); names.get(); }).start();
      Mockito.verify(names, Mockito.timeout(2000)).get();
    }

    @Interleaved(runs = 3) void mocksWhatWeSeed() {
      try (MockedStatic<java.util.UUID> uuids = Mockito.mockStatic(java.util.UUID.class)) {
        assertNull(java.util.UUID.randomUUID());
      }
    }

    @Interleaved(runs = 3) void failsATimeoutInModelTime() {
      assertTimeout(java.time.Duration.ofSeconds(1), () -> Thread.sleep(3000));
    }
  }

  static class Unmarked {
    @Test void coveredByProperty() throws Exception { Thread.sleep(7_200_000); }
  }

  static class PlainApi {
    final Counter counter = new Counter();

    @Test void returnsTheOutcomes() {
      Result result = Serialize.with("strategy=reach,points=all").run(() -> { twice(counter::increment); System.out.print(counter.count); });
      assertEquals(Set.of("1", "2"), result.outcomes().keySet());
      assertTrue(result.complete());
      assertEquals(0, counter.count);
    }

    @Test void returnsAFailureThatReplays() {
      Body body = () -> { Counter own = new Counter(); twice(own::increment); assert own.count == 2; };
      Result.Failure failure = Serialize.with("seed=1").run(body).failure().orElseThrow();
      assertEquals("exception", failure.kind());
      assertEquals(failure.message(), Serialize.with("runs=1,seed=" + failure.seed()).run(body).failure().orElseThrow().message());
      assertEquals(Result.Verdict.FAIL, Serialize.with("replay=" + failure.schedule().orElseThrow()).run(body).verdict());
      assertThrows(IllegalArgumentException.class, () -> Serialize.with("runz=1"));
    }
  }
}
