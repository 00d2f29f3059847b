package dev.serialize.internal.shrink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.strategy.RoundRobin;
import dev.serialize.internal.toy.Toy;
import dev.serialize.internal.toy.ToyRun;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Here a run "fails" if it has the outcome of one seed, and passes with any other. */
class ReorderingsTest {
  private static final Rules RULES = ToyRun.rules(Rules.Mode.EXACT, true);
  private static final long MINUTE = 60_000_000_000L;

  private static String outcome(Toy toy, Strategy strategy, Listener... listeners) {
    return new ToyRun(toy, RULES, strategy, listeners).memory.outcome();
  }

  private static Reordering find(Toy toy, List<Segment> segments, String failure) {
    Shrinker.Maker runs =
        strategy ->
            outcome(toy, strategy.get()).equals(failure)
                ? Shrinker.Outcome.SAME_FAILURE
                : Shrinker.Outcome.PASS;
    return new Reorderings(segments, runs, Limit.ofTime(MINUTE)).next(false);
  }

  @Test
  void itsTwoRunsPartAtTheStepsOfTwoThreads() {
    int found = 0;
    for (long seed = 0; seed < 40; seed++) {
      Toy toy = Toy.generate(seed, Set.of(Toy.Feature.RACES));
      Recorder recorder = new Recorder(RULES);
      String failure = outcome(toy, Portfolio.create("pct", seed), recorder);

      Reordering order = find(toy, recorder.segments(), failure);

      if (order != null) {
        found++;
        assertEquals(failure, outcome(toy, order.failing().get()), toy::toString);
        assertNotEquals(failure, outcome(toy, order.passing().get()), toy::toString);
        assertNotEquals(order.rival().id(), order.latecomer().id(), toy::toString);
        assertEquals(order.rival().number(), order.latecomer().number(), toy::toString);
      }
    }
    assertTrue(found >= 20, "only " + found);
  }

  @Test
  void aLostUpdateHasAWindowFromItsReadToItsWrite() {
    Toy toy = Toy.parse("READ 0, WRITE 0", "READ 0, WRITE 0");
    Set<String> serial = Set.of(outcome(toy, new RoundRobin()));
    for (long seed = 0; seed < 100; seed++) {
      Recorder recorder = new Recorder(RULES);
      String failure = outcome(toy, Portfolio.create("random", seed), recorder);
      Reordering order = serial.contains(failure) ? null : find(toy, recorder.segments(), failure);
      if (order != null && order.opening() != null && order.opening().site().line == 1) {
        assertEquals(2, order.latecomer().site().line);
        return;
      }
    }
    throw new AssertionError("no window from the read to the write");
  }
}
