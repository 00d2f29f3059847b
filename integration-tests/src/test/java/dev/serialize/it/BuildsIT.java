package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Maven builds that have the jar as a dependency, in the folder {@code builds}. */
@Tag("ci")
class BuildsIT {
  private final Shell shell = Shell.on(Jdk.BUILDING);

  private String maven(int status, String... words) {
    Result result = shell.execute("", Maven.COMMAND, List.of(words)).expect(status);
    return result.out() + result.err();
  }

  @Test
  void aModuleKeepsItsServicesAndAClassGetsOneReport() throws IOException {
    Maven.copy("modules", shell);
    String log =
        maven(
            0,
            "verify",
            "-Dmaven.test.failure.ignore",
            "-Dserialize.classes=!ShopTest#plain*",
            "-Dserialize.seed=1",
            "-Dserialize.runs=50",
            "-Dserialize.shrink=0");
    assertTrue(
        log.contains("3 tests in") && log.contains("2 failed, 1 passed with no second thread"),
        log);
    String report = shell.read("shop/target/surefire-reports/TEST-shop.checks.ShopTest.xml");
    assertTrue(report.contains("tests=\"4\" errors=\"0\" skipped=\"0\" failures=\"1\""), report);

    String replay =
        log.lines().filter(line -> line.contains("replay: mvn verify")).findFirst().orElseThrow();
    String again =
        maven(1, replay.replaceFirst(".*replay: mvn ", "").replace("'", "").split(" ", -1));
    assertTrue(
        again.contains("1 test in 1 run: 1 failed") && again.contains("StockIT.losesAnUpdate"),
        again);
  }

  /** The launcher comes from Surefire there, and is not on the tests' class path. */
  @Test
  void jobsWorkUnderSurefire() throws IOException {
    Maven.copy("old", shell);
    String log = maven(0, "test", "-Dserialize.classes=*Test", "-Dserialize.jobs=2");
    assertTrue(log.contains("serialize: 2 tests in 2 runs"), log);
    assertFalse(log.contains("serialize: warning"), log);
  }

  /** Each search draws its own seed, and many a short one passes. */
  @Test
  void aRerunGetsTheSameFailure() throws IOException {
    Maven.copy("old", shell);
    shell.write(
        "src/test/java/CoinTest.java",
        """
        class CoinTest {
          @org.junit.jupiter.api.RepeatedTest(12)
          void heads() throws Exception {
            StringBuffer order = new StringBuffer();
            Thread other = new Thread(() -> order.append('b'));
            other.start();
            order.append('a');
            other.join();
            assert order.toString().equals("ab");
          }
        }
        """);
    String log =
        maven(
            1,
            "test",
            "-Dtest=CoinTest",
            "-Dserialize.classes=*Test",
            "-Dserialize.runs=2",
            "-Dserialize.strategy=random",
            "-Dserialize.shrink=0",
            "-Dsurefire.rerunFailingTestsCount=8");
    assertTrue(log.contains("Run 9: "), log);
    assertFalse(log.contains("Flakes:"), log);
  }

  @Test
  void anOldLauncherIsLeftAloneOrToldWhatIsNeeded() throws IOException {
    Maven.copy("old", shell);
    assertFalse(maven(0, "test", "-Dsurefire=2.22.2").contains("Serialize"));
    String refused = maven(1, "test", "-Dsurefire=2.22.2", "-Dserialize.classes=*Test");
    assertTrue(refused.contains("Serialize needs the launcher of JUnit Platform 1.7"), refused);
    assertEquals(
        1,
        maven(0, "test", "-Dserialize.classes=*Test")
            .lines()
            .filter(line -> line.startsWith("serialize: 2 tests in 2 runs"))
            .count());
  }
}
