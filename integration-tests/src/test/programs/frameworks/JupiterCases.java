import static org.junit.jupiter.api.Assertions.*;

import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.stream.*;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.condition.*;
import org.junit.jupiter.api.extension.*;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.*;
import org.junit.jupiter.params.provider.*;

/** Tests that know nothing of Serialize. Their names say how they end: fails..., aborts..., skips..., or a pass. */
public class JupiterCases {
  static class Counter {
    volatile int count;

    /** Two threads add one each, with or without a lock. */
    int twice(boolean locked) throws InterruptedException {
      Runnable add = locked ? () -> { synchronized (this) { count++; } } : () -> count++;
      Thread other = new Thread(add, "other");
      other.start();
      add.run();
      other.join();
      return count;
    }
  }

  static class Pools implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, ParameterResolver {
    static int classes;
    ExecutorService pool;

    public void beforeAll(ExtensionContext context) { classes++; }
    public void beforeEach(ExtensionContext context) { pool = Executors.newFixedThreadPool(2); }
    public void afterEach(ExtensionContext context) { assertEquals(List.of(), pool.shutdownNow(), "tasks left"); }
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) { return parameter.getParameter().getType() == ExecutorService.class; }
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) { return pool; }
  }

  static class Extended {
    @RegisterExtension static Pools pools = new Pools();
    @AutoClose("shutdownNow") final ExecutorService own = Executors.newSingleThreadExecutor();
    @TempDir Path folder;

    @Test void getsTheRunsPool(ExecutorService pool, TestInfo info) throws Exception {
      assertEquals(1, pool.submit(() -> own.submit(() -> Pools.classes).get()).get());
      assertSame(Extended.class, info.getTestClass().orElseThrow());
      Files.createFile(folder.resolve("once"));
    }
    @Test void failsInTheExtensionsCheck(ExecutorService pool) { for (int i = 0; i < 3; i++) pool.execute(() -> { }); }
    @Test @Timeout(60) void failsATimeoutInModelTime() throws Exception { Thread.sleep(7_200_000); }
    @Test @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD) void hasOnlyAWatcher() throws Exception { Thread.sleep(59_000); }
    @Test @Timeout(60) void failsByDeadlockUnderATimeout() throws Exception {
      Object a = new Object(), b = new Object();
      Thread other = new Thread(() -> { synchronized (b) { synchronized (a) { } } });
      other.start();
      synchronized (a) { synchronized (b) { } }
    }
    @Test void failsByLivelock() { AtomicInteger flag = new AtomicInteger(); while (flag.getAndSet(1 - flag.get()) < 2) { } }
    @Test void searchesByItself() { dev.serialize.api.Serialize.with("runs=5").run(() -> new Counter().twice(true)).assertPassed(); }
    @Test @Disabled void skipsAlways() { fail(); }
    @Test @EnabledIfSystemProperty(named = "absent", matches = ".*") void skipsByCondition() { fail(); }
    @Test void abortsByAssumption() { Assumptions.abort(); }
  }

  static class Made {
    @ParameterizedTest(name = "{0}") @ValueSource(strings = {"locked", "failsUnlocked", "lockedAgain"})
    void rows(String how) throws Exception { assertEquals(2, new Counter().twice(how.startsWith("locked"))); }

    @RepeatedTest(value = 2, name = "repeat{currentRepetition}") void repeats(RepetitionInfo info) { assertEquals(2, info.getTotalRepetitions()); }

    @TestFactory Stream<DynamicNode> nodes() {
      return Stream.of(
          DynamicTest.dynamicTest("failsForEver", () -> new CountDownLatch(1).await()),
          DynamicContainer.dynamicContainer("group", List.of(
              DynamicTest.dynamicTest("failsInAGroup<b>", () -> assertEquals(2, new Counter().twice(false))),
              DynamicTest.dynamicTest("passesInAGroup", () -> assertEquals(2, new Counter().twice(true))))));
    }

    @TestFactory List<DynamicTest> failsToMakeTests() { throw new IllegalStateException("none"); }
  }

  @ParameterizedClass @ValueSource(ints = {1, 2})
  static class Template {
    @Parameter int number;
    @Test void perClassArgument() throws Exception { assertEquals(2 * number, number * new Counter().twice(true)); }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS) @TestMethodOrder(MethodOrderer.OrderAnnotation.class)
  static class Ordered {
    List<String> items;
    @BeforeAll void open() { items = new ArrayList<>(); }
    @Test @Order(1) void adds() { items.add("a"); }
    @Test @Order(2) void seesWhatWasAdded() throws Exception { assertEquals(List.of("a"), items); new Counter().twice(true); }
    @Nested class Inner { @Test void seesTheOuterInstance() { assertNotNull(items); } }
  }

  static class Unordered {
    static Set<String> rows() { return Set.of("first", "second", "failsThird", "fourth"); }
    @ParameterizedTest(name = "{0}") @MethodSource void rows(String row) { assertNotEquals("failsThird", row); }
  }

  static class CheckedAsAWhole {
    static int tests;
    @AfterAll static void count() { assertEquals(2, tests); }
    @Test void one() { tests++; }
    @Test void other() { tests++; }
  }

  @DisplayName("failsAsAWhole")
  static class Interfering {
    static int tests;
    @Test void one() { assertEquals(0, tests++); }
    @Test void other() { assertEquals(0, tests++); }
  }

  @org.junit.platform.suite.api.Suite @org.junit.platform.suite.api.SelectClasses(Made.class)
  static class All { }

  static class BrokenSetUp {
    @BeforeAll static void prepare(TestInfo info) { throw new IllegalStateException("broken"); }
    @Test void failsWithItsClass() { }
  }

  /** No extension touches these, and JUnit's order of calls must hold all the same. */
  static class Plain {
    static final List<String> CALLS = new ArrayList<>();
    Plain() { CALLS.add("new"); }
    @BeforeAll static void first() { CALLS.add("first"); }
    @BeforeEach void before() { CALLS.add("before"); }
    @AfterEach void after() { CALLS.add("after"); }
    @AfterAll static void last() { assertTrue(String.join(" ", CALLS).matches("first inner-first( new before inner-before test inner-after after)+"), CALLS::toString); }
    @Nested class Inner {
      @BeforeAll static void first() { CALLS.add("inner-first"); }
      @BeforeEach void before() { CALLS.add("inner-before"); }
      @AfterEach void after() { CALLS.add("inner-after"); }
      @Test void callsInOrder() { CALLS.add("test"); }
      @Test void callsInOrderByTheEngine(TestInfo info) { CALLS.add("test"); }
    }
  }
}
