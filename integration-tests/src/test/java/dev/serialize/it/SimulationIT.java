package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Control programs against simulated environments. */
class SimulationIT {
  private static String station;
  private static String cases;

  private final Shell shell = Shell.on(Jdk.fastest());

  @BeforeAll
  static void compile() {
    station =
        Programs.compile(
                List.of(Shell.ROOT.resolve("examples/WaterStation.java")), Shell.JAR.toString())
            .toString();
    cases = Programs.compile(Programs.sources("simulation"), Shell.JAR.toString()).toString();
  }

  private static List<String> named(String name) {
    return List.of("-cp", cases, "Simulations", name);
  }

  @Tag("ci")
  @Test
  void theCorrectControllerPasses() {
    shell.search("run --seed 1 --runs 100", List.of("-cp", station, "WaterStation")).expect(0);
  }

  @Tag("ci")
  @ParameterizedTest
  @CsvSource({
    "extra-pump,at most two pumps run",
    "missed-wakeup,a low tank gets all the water there is"
  })
  void plantedFaultsAreFoundAndReplay(String fault, String invariant) {
    List<String> program = List.of("-cp", station, "WaterStation", fault);
    Result result =
        shell
            .launcher("run --seed 1 --runs 100 --shrink 500ms --probes p.csv", program)
            .expect(1)
            .says(invariant);
    assertEquals("invariant", result.failure("kind"));
    assertTrue(
        shell.read("p.csv").startsWith("seconds,probe,value\n0.0000001,tank,2000.0\n"),
        () -> shell.read("p.csv"));
    assertTrue(shell.read(result.failure("report")).contains("\"name\":\"tank\""));
    assertEquals(
        result.failure("message"),
        shell.agent("seed=" + result.failure("seed"), program).expect(1).failure("message"));
    shell.agent("replay=" + result.failure("schedule"), program).expect(1).says(invariant);
  }

  @Test
  void aQueueWaitsAsTheoryHasIt() {
    // With arrivals at rate 0.5 and service at rate 1, the mean wait is 0.5 / (1 * (1 - 0.5)) = 1.
    Set<String> means =
        shell
            .search("run --seed 1 --runs 2 --outcomes", named("queue"))
            .expect(0)
            .outcomes()
            .keySet();
    assertEquals(2, means.size());
    means.forEach(mean -> assertEquals(1, Double.parseDouble(mean), 0.06));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ties | --step-cost 0 | first@PT1S second@PT1S thread@PT1S late@PT3S handler",
        "exact | --step-cost 1ms..9ms | PT1S PT2S PT3S",
        "priorities | --priorities | high high high low low low",
        "getters | --points all | checked",
        "steps | --stall 0 | [holder] {Object#1=holder}",
        "grace | --stall 0 | restored"
      })
  void everySeedPrints(String name, String options, String output) {
    for (Jdk jdk : name.equals("ties") ? Jdk.all() : List.of(Jdk.fastest())) {
      assertEquals(
          Set.of(output),
          Shell.on(jdk)
              .search("run --runs 50 --outcomes " + options, named(name))
              .expect(0)
              .outcomes()
              .keySet());
    }
  }

  @Test
  void anInvariantChangesNoSchedule() {
    Result watched = shell.search("run --seed 1 --runs 200 --outcomes", named("watched")).expect(0);
    assertTrue(watched.outcomes().size() > 10);
    assertEquals(
        shell.search("run --seed 1 --runs 200 --outcomes", named("unwatched")).expect(0).outcomes(),
        watched.outcomes());
  }

  @Test
  void aStreamDoesNotShiftWithTheSchedule() {
    assertEquals(
        shell.agent("seed=4,strategy=pct", named("streams")).expect(0).out(),
        shell.agent("seed=4,strategy=random", named("streams")).expect(0).out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "exclusion | invariant | invariant \"one at a time\" is false at model time",
        "late | invariant | has been false since 1 s, beyond its grace of 2s, at model time 3 s",
        "order | invariant | got open from \"main\" in state \"opened\", which allows only close, at model time 0 s; the events before were:",
        "deadline | invariant | has been in state \"opened\" for longer than 5s at model time 5 s",
        "negative | exception | process \"tide\" cannot hold for a negative time",
        "past | exception | process \"tide\" cannot be activated at PT1S, which is in the past",
        "throws | exception | process \"tide\" threw java.lang.ArithmeticException"
      })
  void aViolationIsNamed(String name, String kind, String message) {
    Result result =
        shell.search("run --seed 1 --shrink 0 --step-cost 0 --stall 0", named(name)).expect(1);
    assertEquals(kind, result.failure("kind"));
    assertTrue(result.failure("message").contains(message), result.failure("message"));
  }

  @Test
  void anInvariantSeesBetweenThePlainWritesOfALoneThread() {
    shell.agent("seed=1,points=all", named("alone")).expect(1).says("\"even\" is false");
    shell.agent("seed=1,points=sync", named("alone")).expect(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "no-event | saw none of its events in a run; they are close, open",
        "no-state | has a deadline for state \"ajra\", to which no transition leads",
        "put-off | invariant \"sum\" was put off for most of a run"
      })
  void aWatchThatCouldSeeNothingSaysSo(String name, String warning) {
    shell.agent("seed=1", named(name)).expect(0).says(warning);
  }

  @Test
  void untilEndsAnUnmodifiedEndlessProgram() {
    assertEquals(
        "tick\n".repeat(3), shell.agent("seed=1,until=150m", named("endless")).expect(0).out());
    shell.search("run --runs 20 --until 1d", Programs.named("rules/PollsForEver")).expect(0);
    shell.search("run --until 1d --shrink 0", Programs.named("core/LockOrder")).expect(1);
  }
}
