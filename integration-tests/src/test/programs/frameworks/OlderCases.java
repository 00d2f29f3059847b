import java.util.*;
import java.util.concurrent.*;
import org.junit.rules.*;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;
import org.testng.annotations.*;

/** JUnit 4, JUnit 3 and TestNG. The names say how the tests end. */
public class OlderCases {
  public static class Four {
    ExecutorService pool;

    @org.junit.Rule public ExternalResource pools = new ExternalResource() {
      @Override protected void before() { pool = Executors.newFixedThreadPool(1); }
      @Override protected void after() { pool.shutdownNow(); }
    };
    @org.junit.Rule public ErrorCollector errors = new ErrorCollector();

    @org.junit.Test public void failsByLostUpdate() throws Exception { org.junit.Assert.assertEquals(2, new JupiterCases.Counter().twice(false)); }
    @org.junit.Test public void failsInARule() { errors.addError(new IllegalStateException("collected")); }
    @org.junit.Test(timeout = 60_000) public void failsATimeoutInModelTime() throws Exception { Thread.sleep(7_200_000); }
    @org.junit.Test(timeout = 60_000) public void usesTheRulesPool() throws Exception { pool.submit(() -> 1).get(); }
    @org.junit.Test(expected = ExecutionException.class) public void expects() throws Exception { pool.submit(() -> List.of().get(0)).get(); }
    @org.junit.Test public void abortsByAssumption() { org.junit.Assume.assumeTrue(false); }
  }

  @RunWith(Parameterized.class)
  public static class Rows {
    @Parameterized.Parameters public static List<Integer> rows() { return List.of(1, 2); }
    @Parameterized.Parameter public int row;
    @org.junit.Test public void hasItsRow() throws Exception { org.junit.Assert.assertTrue(row <= new JupiterCases.Counter().twice(true)); }
  }

  @RunWith(org.mockito.junit.MockitoJUnitRunner.class)
  public static class failsByAnUnusedStub {
    @org.mockito.Mock List<String> names;
    @org.junit.Test public void stubs() { org.mockito.Mockito.when(names.size()).thenReturn(1); }
  }

  public static class Three extends junit.framework.TestCase {
    JupiterCases.Counter counter;
    @Override protected void setUp() { counter = new JupiterCases.Counter(); }
    public void testLocked() throws Exception { assertEquals(2, counter.twice(true)); }
    public void testfailsUnlocked() throws Exception { assertEquals(2, counter.twice(false)); }
  }

  public static class Ng {
    static int classes;
    JupiterCases.Counter counter;
    boolean opened;

    @BeforeClass public void first() { classes++; }
    @BeforeMethod public void reset() { counter = new JupiterCases.Counter(); }
    @AfterMethod public void check() { org.testng.Assert.assertEquals(classes, 1); }
    @DataProvider public Object[][] locks() { return new Object[][] {{true}, {false}}; }

    @Test(dataProvider = "locks") public void failsInOneRow(boolean locked) throws Exception { org.testng.Assert.assertEquals(counter.twice(locked), 2); }
    @Test(timeOut = 60_000) public void failsATimeoutInModelTime() throws Exception { Thread.sleep(7_200_000); }
    @Test(timeOut = 60_000, groups = "open") public void opens() throws Exception { opened = counter.twice(true) == 2; }
    @Test(dependsOnGroups = "open") public void needsAnother() { org.testng.Assert.assertTrue(opened); }
  }
}
