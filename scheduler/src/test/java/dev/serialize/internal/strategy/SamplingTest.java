package dev.serialize.internal.strategy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.toy.Memory;
import dev.serialize.internal.toy.Oracle;
import dev.serialize.internal.toy.Toy;
import dev.serialize.internal.toy.ToyRun;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sampling strategies, and the schedules that are recorded from them. */
class SamplingTest {
  private static final Set<Toy.Feature> FEATURES =
      Set.of(Toy.Feature.WAITS, Toy.Feature.RACES, Toy.Feature.PARKING, Toy.Feature.INTERRUPTS);

  private static ToyRun sample(Toy toy, String strategy, long seed, Listener... listeners) {
    return new ToyRun(
        toy, ToyRun.rules(Rules.Mode.SAMPLE, true), Portfolio.create(strategy, seed), listeners);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "random", "pct", "pos"})
  void aSeedRepeatsAndDoesOnlyWhatTheLanguageAllows(String strategy) {
    for (long seed = 0; seed < 40; seed++) {
      Toy toy = Toy.generate(seed, FEATURES);
      Memory first = sample(toy, strategy, seed).memory;
      assertEquals(first.sequence(), sample(toy, strategy, seed).memory.sequence());
      assertTrue(new Oracle(toy).outcomes.contains(first.outcome()), toy::toString);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "random", "pct", "pos"})
  void seedsReachEveryOutcomeOfALostUpdate(String strategy) {
    Toy toy = Toy.parse("READ 0, WRITE 0", "READ 0, WRITE 0");
    Set<String> outcomes =
        LongStream.range(0, 400)
            .mapToObj(seed -> sample(toy, strategy, seed).memory.outcome())
            .collect(Collectors.toSet());
    assertEquals(new Oracle(toy).outcomes, outcomes);
  }

  @Test
  void aScheduleFileRepeatsItsRun() {
    for (long seed = 0; seed < 100; seed++) {
      Toy toy = Toy.generate(seed, FEATURES);
      Recorder recorder = new Recorder(ToyRun.rules(Rules.Mode.SAMPLE, true));
      ToyRun original = sample(toy, "auto", seed, recorder);
      String text =
          ScheduleFile.format(
              new Schedule(Options.parse("seed=1,points=all"), List.of(), "", recorder.segments()));
      Replay replay = Replay.strict(ScheduleFile.parse(text, "file").segments(), new RoundRobin());
      ToyRun again = new ToyRun(toy, ToyRun.rules(Rules.Mode.EXACT, true), replay);
      assertEquals(original.memory.sequence(), again.memory.sequence(), text);
      assertEquals(original.scheduler.ending().message(), again.scheduler.ending().message(), text);
    }
  }
}
