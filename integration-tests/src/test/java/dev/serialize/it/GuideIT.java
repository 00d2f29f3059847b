package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a search learns from its runs: where it aims, what it says of a pass, and what it keeps. */
class GuideIT {
  private static final List<String> FOUR_PAIRS = Programs.named("guided/FourPairs");
  private static final String LEARNT = "serialize-out/FourPairs.learnt";

  private final Shell shell = Shell.on(Jdk.fastest());

  private static List<String> stranding(int filler) {
    return Programs.named("guided/CloseStrandsARequest", String.valueOf(filler));
  }

  private static JsonObject pairs(Result result) {
    return result.summary().getAsJsonObject("pairs");
  }

  private static long figure(Result result, String name) {
    return pairs(result).get(name).getAsLong();
  }

  @Test
  void unrelatedWorkDoesNotHideABugWhoseSeedReplaysAlone() {
    String search = "run --seed 1 --runs 1500 --shrink 0";
    Result found = shell.search(search, stranding(1500)).expect(1);
    long seed = Long.parseLong(found.failure("seed"));

    assertTrue(seed >= 1L << 52 && seed < 1L << 53, found::err);
    assertEquals(
        found.failure("message"),
        shell.agent("seed=" + seed, stranding(1500)).expect(1).failure("message"));
    shell.search("run --seed 1 --guide false --runs " + found.runs(), stranding(1500)).expect(0);
  }

  @Tag("ci")
  @Test
  void theResultIsTheSameWithAnyJobs() {
    String search = "run --seed 1 --runs 1500 --shrink 0 --jobs ";
    Result one = shell.launcher(search + 1, stranding(20)).expect(1);
    Result three = shell.launcher(search + 3, stranding(20)).expect(1);
    assertEquals(one.failure("seed"), three.failure("seed"));
    assertEquals(one.runs(), three.runs());

    List<String> passing = Programs.named("core/Buffer");
    assertEquals(
        pairs(shell.launcher(search + 1, passing).expect(0)),
        pairs(shell.launcher(search + 3, passing).expect(0)));
  }

  @Test
  void aPassSaysHowWellItWasSearched() {
    Result result = shell.launcher("run --seed 1 --runs 200", FOUR_PAIRS).expect(0);

    result.says(
        "4 pairs of places, 2 seen in both orders; no new order since run ",
        "a delay of 3s would outlast the timeout at FourPairs.java:18");
    assertEquals(3000, figure(result, "longerDelayMillis"));
    assertFalse(pairs(result).get("growing").getAsBoolean());
    String page = shell.read(result.summary().get("page").getAsString());
    assertTrue(
        page.contains(
            "write of handed at FourPairs.java:12, then read of handed at FourPairs.java:19"),
        page);
    assertTrue(page.contains("<polyline class=both") && !page.contains("of either"), page);
  }

  @Test
  void theDelayOfTheRemarkFiresTheTimeout() {
    shell.search("run --seed 1 --runs 200 --shrink 0 --stall 3s", FOUR_PAIRS).expect(1);
  }

  @Tag("ci")
  @Test
  void shardsJoinTheirPairs() {
    for (int shard = 1; shard <= 2; shard++) {
      shell.launcher("run --runs 200 --shard " + shard + "/2", FOUR_PAIRS).expect(0);
      shell.write(shard + ".json", shell.read(Shell.SUMMARY));
    }
    Result merged =
        shell.java("-jar", Shell.JAR, "merge", "--json", Shell.SUMMARY, "1.json", "2.json");

    merged.expect(0).says("4 pairs of places, 2 seen in both orders", "a delay of 3s");
    assertEquals(200, figure(merged, "runs"));
  }

  @Test
  void aSearchGoesOnFromItsFileUnlessThatIsDamaged() {
    String search = "run --seed 1 --runs 50 --resume true";
    shell.search(search, FOUR_PAIRS).expect(0);
    Result second = shell.search(search, FOUR_PAIRS).expect(0);
    assertEquals(50, second.runs());
    assertEquals(100, figure(second, "runs"));

    shell.write(LEARNT, shell.read(LEARNT).replace("runs 100", "runs 900"));
    Result damaged = shell.search(search, FOUR_PAIRS).expect(0).says("is ignored", "damaged");
    assertEquals(50, figure(damaged, "runs"));
    shell.search(search + " --stall 1ms", FOUR_PAIRS).expect(0).says("other options");
  }

  @Tag("ci")
  @Test
  void theFileOfAChangedProgramIsIgnored() throws IOException {
    String source = Files.readString(Programs.SOURCES.resolve("guided/FourPairs.java"));
    List<String> program = List.of(shell.write("FourPairs.java", source).toString());
    String search = "run --seed 1 --runs 20 --resume";
    shell.launcher(search, program).expect(0);
    assertEquals(40, figure(shell.launcher(search, program).expect(0), "runs"));

    shell.write("FourPairs.java", source.replace("handed = 1", "handed = 2"));
    Result changed = shell.launcher(search, program).says("the class FourPairs has changed");
    assertEquals(20, figure(changed.expect(0), "runs"));
  }

  @Test
  void aSearchDoesNotGoOnPastAFailure() {
    String search = "run --seed 1 --runs 1500 --shrink 0 --resume true";
    Result first = shell.search(search, stranding(20)).expect(1);
    Result again = shell.search(search, stranding(20)).expect(1);

    assertEquals(first.failure("seed"), again.failure("seed"));
    assertEquals(1, again.runs());
  }

  @Tag("ci")
  @Test
  void aLongRunIsShrunkFromItsSuspectsAndGetsASmallPage() throws IOException {
    List<String> program = Programs.named("guided/LateLostUpdate", "30000");
    Result result = shell.search("run --seed 1 --shrink 150s", program).expect(1);

    assertTrue(Integer.parseInt(result.failure("preemptions")) <= 2, result::err);
    assertTrue(result.err().replaceAll("\\s+", " ").contains("Tried: "), result::err);
    assertFalse(result.failure("cause").equals("not known"), result::err);
    assertTrue(Files.size(Path.of(result.failure("report"))) < 2_000_000);

    Result asked = shell.search("run --seed 1 --shrink 0 --page-size 50", program).expect(1);
    assertTrue(Files.size(Path.of(asked.failure("report"))) > 2_000_000);
  }

  @Test
  void aCauseThatHadNoTimeComesWithTheCommandThatGoesOn() {
    shell
        .search("run --seed 1 --shrink 1ns", Programs.named("guided/LateLostUpdate", "10"))
        .expect(1)
        .says("The time ran out before a cause was found", "--runs=1 --shrink=1m -- -cp");
  }

  @Test
  void aThreadThatEndsInSomeOrdersMustNotBeLeftWaiting() {
    Frameworks tests = new Frameworks(shell);
    Frameworks.assertEndAsNamed(3, tests.run("serialize.runs=200", "GuideCases:Leftovers"));

    tests.assertHas(
        "failsByMissingTheStop", "message", "waits for a notify on Object after the end");
    tests.assertHas("neverStopsIt", "warnings", "the test left a thread behind");
  }

  @Tag("ci")
  @Test
  void aSleepThatStandsForSlowWorkHidesNoWindow() {
    Frameworks tests = new Frameworks(shell);
    Frameworks.assertEndAsNamed(
        4, tests.run("serialize.runs=100 serialize.shrink=100s", "GuideCases:SlowWork"));

    tests.assertHas("failsBetweenTwoChecks", "cause", "GuideCases.SlowWork.closeAgain");
    tests.assertHas("failsBetweenTwoChecks", "replay", "-Dserialize.stall=22");
    tests.assertHas("interruptsIt", "pairs", "a delay of 2s would outlast the sleep");
    tests.assertHas("onlyCountsOnTheSleep", "pairs", "a delay of 2s would outlast the sleep");
  }

  @Tag("ci")
  @Test
  void longHoldsAreTriedWithoutShrinkingToo() {
    Frameworks tests = new Frameworks(shell);
    Frameworks.assertEndAsNamed(
        4, tests.run("serialize.runs=100 serialize.shrink=0", "GuideCases:SlowWork"));
  }

  @Test
  void theFrameworksTimeoutThreadIsLeftOutOfAReport() {
    Frameworks tests = new Frameworks(shell);
    Frameworks.assertEndAsNamed(1, tests.run("serialize.runs=200", "GuideCases:Timed"));

    String report = tests.text("failsUnderATimeout", "text");
    assertTrue(report.contains("Schedule:") && !report.contains("timeout-watcher"), report);
  }

  @Tag("ci")
  @Test
  void aReportCallsNoMethodOfAMockedThread() {
    Frameworks tests = new Frameworks(shell);
    tests.run("serialize.runs=200", "GuideCases:Mocked");

    tests.assertHas("failsAfterAStubbing", "message", "expected: <2>");
  }

  /** The budget alone would give each test twenty seconds. */
  @Tag("ci")
  @Test
  void aTestThatShowsNothingNewEndsEarly() {
    Frameworks tests = new Frameworks(shell);
    tests.run("serialize.budget=40s", "GuideCases:Small").says("no new order since run");

    for (String name : List.of("first", "second")) {
      assertEquals("pass", tests.text(name, "verdict"));
      assertTrue(tests.test(name).get("runs").getAsLong() >= 1000, tests.test(name)::toString);
      assertTrue(tests.test(name).get("seconds").getAsDouble() < 15, tests.test(name)::toString);
    }
    assertTrue(shell.read("serialize-out/summary.html").contains("<polyline class=seen"));
  }
}
