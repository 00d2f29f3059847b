package dev.serialize.internal.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.strategy.RoundRobin;
import dev.serialize.internal.toy.Toy;
import dev.serialize.internal.toy.ToyRun;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The race detector and the lock-order check, on toys. */
class AnalysesTest {
  private static List<String> warnings(Analysis analysis, String... threads) {
    new ToyRun(
        Toy.parse(threads), ToyRun.rules(Rules.Mode.EXACT, false), new RoundRobin(), analysis);
    Tally tally = new Tally();
    analysis.addWarnings(tally);
    return List.copyOf(tally.warnings.values());
  }

  @Test
  void aRaceIsNamedWithBothAccessesAndTheirLocks() {
    assertEquals(
        List.of(
            "data race: Object.x0 is written by \"t0\" at t0:2 (holding Object#1) and read by \"t1\" at t1:2 (holding Object#2), with nothing to order the two"),
        warnings(
            new RaceDetector(RaceDetector.Use.WARN),
            "LOCK 0, WRITE 0, UNLOCK 0",
            "LOCK 1, READ 0, UNLOCK 1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "READ 0 | READ 0",
        "WRITE 0 | WRITE 1",
        "WRITE 0, VOLATILE_WRITE 0 | VOLATILE_READ 0, READ 0",
        "WRITE 0, RELEASE 1 | ACQUIRE 1, WRITE 0",
        "WRITE 0, UNPARK 1 | PARK 0, WRITE 0"
      })
  void orderedAccessesAreNoRace(String first, String second) {
    assertEquals(List.of(), warnings(new RaceDetector(RaceDetector.Use.WARN), first, second));
  }

  @Test
  void aVolatileOrdersNothingThatComesAfterItsWrite() {
    assertEquals(
        1,
        warnings(
                new RaceDetector(RaceDetector.Use.WARN),
                "VOLATILE_WRITE 0, WRITE 0",
                "VOLATILE_READ 0, READ 0")
            .size());
  }

  @Test
  void generatedProgramsThatLockTheirDataHaveNoRace() {
    for (long seed = 0; seed < 200; seed++) {
      Toy toy = Toy.generate(seed, Set.of(Toy.Feature.WAITS, Toy.Feature.PARKING));
      ToyRun run =
          new ToyRun(
              toy,
              ToyRun.rules(Rules.Mode.SAMPLE, true),
              Portfolio.create("auto", seed),
              new RaceDetector(RaceDetector.Use.FAIL));
      assertNotEquals(FailureKind.RACE, run.scheduler.ending().kind(), toy::toString);
    }
  }

  @Test
  void oppositeLockOrdersAreAWarning() {
    assertEquals(
        List.of(
            "lock-order cycle, which could deadlock: \"t0\" holds Object#1 and takes Object#2 at t0:2; \"t1\" holds Object#2 and takes Object#1 at t1:2"),
        warnings(
            new LockOrder(),
            "LOCK 0, LOCK 1, UNLOCK 1, UNLOCK 0",
            "LOCK 1, LOCK 0, UNLOCK 0, UNLOCK 1"));
  }

  @Test
  void oneThreadCannotDeadlockWithItself() {
    assertEquals(
        List.of(),
        warnings(
            new LockOrder(),
            "LOCK 0, LOCK 1, UNLOCK 1, UNLOCK 0, LOCK 1, LOCK 0, UNLOCK 0, UNLOCK 1",
            "READ 0"));
  }
}
