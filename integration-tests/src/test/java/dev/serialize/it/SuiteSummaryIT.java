package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a build is told of its tests, and what it can do about that. */
class SuiteSummaryIT {
  private final Frameworks tests = new Frameworks(Shell.on(Jdk.fastest()));

  @Test
  void aTestThatExitsHasNotPassed() {
    Frameworks.assertEndAsNamed(1, tests.run("serialize.runs=200", "ExitCases:Early"));
    tests.assertHas("InOneOrder", "message", "exited with status 0 before the end of the test");
  }

  @Test
  void eachTestIsListedWithItsRuns() {
    tests
        .run("serialize.runs=30", "SummaryCases:Passing")
        .says(
            "Passed with no second thread\n  pass                1 run   SummaryCases$Passing.alone\n",
            "  pass               30 runs  SummaryCases$Passing.first\n",
            "3 tests in 61 runs: 2 passed, 1 passed with no second thread");
    assertEquals("pass", tests.summary().get("verdict").getAsString());
    assertEquals("false", tests.text("alone", "threads"));
  }

  @Tag("ci")
  @Test
  void theCommandOfAFailureReplaysThatTestAlone() {
    tests.run("serialize.runs=100", "JupiterCases:Made");
    String page = tests.shell().read("serialize-out/summary.html");
    assertTrue(page.contains("failsInAGroup&lt;b&gt;") && !page.contains("Group<b>"), page);
    for (String name : List.of("failsUnlocked", "failsInAGroup<b>")) {
      String command = tests.text(name, "replay");
      assertTrue(command.startsWith("mvn test '-Dtest=JupiterCases$Made#"), command);
      Frameworks again = new Frameworks(Shell.on(Jdk.BUILDING));
      String properties =
          Arrays.stream(command.replace("'", "").split(" -D", -1))
              .skip(2)
              .collect(Collectors.joining(" "));
      Frameworks.assertEndAsNamed(1, again.run(properties, "JupiterCases:Made"));
      assertEquals(tests.text(name, "message"), again.text(name, "message"));
      assertEquals("1", again.text(name, "runs"));
    }
  }

  @Tag("ci")
  @Test
  void failuresThatNeedOnlyASlowThreadStandApart() {
    tests
        .run("serialize.runs=300", "SummaryCases:Slow,SlowAndRacy")
        .says(
            "fails if a thread is held up for 50 ms; the test sleeps and hopes at SummaryCases.java:",
            "fails if a thread is held up for 120 ms; a timeout runs out at SummaryCases.java:",
            "fails if a thread is held up for 20 ms before it reads the clock at SummaryCases.java:",
            "1 failed, 3 with a timing failure");
    assertEquals("fail", tests.text("sleepsAndHopes", "verdict"));
    tests.assertHas("hasARaceToo", "message", "expected: <2>");

    Result warned =
        tests.run("serialize.runs=300 serialize.timing=warn", "SummaryCases:Slow,SlowAndRacy");
    assertEquals(
        List.of("hasARaceToo()"),
        warned
            .out()
            .lines()
            .filter(line -> line.contains(" FAILED "))
            .map(line -> line.split(" ", -1)[0])
            .toList());
    warned.says("  warning           300 runs  SummaryCases$Slow.sleepsAndHopes");
    assertEquals("50.0", tests.text("sleepsAndHopes", "delayMillis"));
  }

  @Tag("ci")
  @Test
  void theBudgetGoesToTheTestsThatHaveThreads() {
    tests
        .run("serialize.budget=0", "SummaryCases:Passing")
        .says("3 tests in 0 runs: 3 not reached for want of budget");
    assertEquals("inconclusive", tests.summary().get("verdict").getAsString());
    // The budget alone would let this go on for an hour.
    tests
        .run("serialize.budget=1h serialize.runs=1200", "SummaryCases:Passing")
        .says("3 tests in 2,401 runs");
    tests.run("serialize.budget=15s", "SummaryCases:Passing");
    assertEquals("pass", tests.summary().get("verdict").getAsString());
    assertEquals("1", tests.text("alone", "runs"));
  }

  @Tag("ci")
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#oldestAndNewest")
  void aTestOutOfControlIsNamedAndLaterOnesStillRun(Jdk jdk) {
    Frameworks stuck = new Frameworks(Shell.on(jdk));
    stuck.shell().execute("", "mkfifo", "pipe").expect(0);
    stuck
        .run("serialize.runs=200 serialize.patience=2s", "SummaryCases:Uncontrolled")
        .says("2 without a verdict");
    stuck.assertHas("aIsStuck", "message", "has been in a native call");
    assertEquals("pass", stuck.text("bReleasesIt", "verdict"));
    assertEquals("200", stuck.text("bReleasesIt", "runs"));
    stuck.assertHas("cStillFindsARace", "message", "expected: <2>");
    stuck.assertHas("dLeavesAFile", "message", "the test cannot be repeated");
  }

  @Tag("ci")
  @Test
  void aMistakeInAPropertyIsNoPass() {
    tests
        .run("serialize.classes=*Tset", "SummaryCases:Passing")
        .says("no test of this JVM matches serialize.classes=*Tset");
    assertEquals("inconclusive", tests.summary().get("verdict").getAsString());
    for (String mistake : List.of("timing=ignore", "budget=soon", "rnus=5")) {
      Result result = tests.run("serialize." + mistake, "SummaryCases:Passing");
      assertEquals(
          3, result.out().lines().filter(line -> line.contains(" FAILED ")).count(), result::out);
      result.says(mistake.split("=", -1)[0]);
    }
  }

  @Tag("ci")
  @Test
  void aTestThatFailsInEveryOrderIsRunWithoutControl() {
    for (String properties :
        List.of("serialize.runs=50", "serialize.runs=50 serialize.budget=1h")) {
      tests.run(properties, "SummaryCases:Constant").says("2 failed, 1 without a verdict");
      tests.assertHas("isBroken", "message", "it fails without Serialize too");
      tests.assertHas(
          "losesAThread", "message", "serialize.allow-uncaught=java.lang.IllegalStateException");
      tests.assertHas("knowsTheDate", "message", "the difference is probably Serialize's");
    }
    tests.run(
        "serialize.runs=5 serialize.allow-uncaught=IllegalStateException", "SummaryCases:Constant");
    assertEquals("pass", tests.text("losesAThread", "verdict"));
  }

  @Tag("ci")
  @Test
  void aRunThatOutlastsTheOthersIsNoPass() {
    tests
        .run("serialize.budget=1h serialize.patience=2s", "SummaryCases:Hangs")
        .says("1 without a verdict");
    tests.assertHas("rarely", "message", "far longer than the others");
    tests.assertHas("rarely", "text", "WAITING, waits for a signal from Semaphore");
  }

  @Test
  void theClassesOfARunAreAsTheyWereAndSoIsTheSelection() {
    Result result =
        tests.run(
            "serialize.runs=3 serialize.classes=*Cases,!*Same#not*+alsoNot tag=fast rows=1",
            "SameCases:Same,Rows");
    assertEquals(
        List.of(
            "[2] 2",
            "alsoNot()",
            "hasItsPackage()",
            "notSearched()",
            "quick()",
            "quick()",
            "seesTheStore()",
            "sharesItsLoader()"),
        result.out().lines().map(line -> line.replace(" SUCCESSFUL ", "")).sorted().toList());
    result.says("6 tests in 6 runs");
  }

  @Tag("ci")
  @Test
  void aRunThatEndsInARealInitializerLeavesTheClassWhole() {
    tests
        .run("serialize.runs=3", "SameCases:Native")
        .says("2 tests in 4 runs: 1 passed, 1 passed with no");
  }

  @Tag("ci")
  @Test
  void testsDrawDifferentNumbersFromOneSeed() {
    tests.run("serialize.runs=1", "SameCases:Names").says("2 tests in 2 runs: 2 passed");
  }
}
