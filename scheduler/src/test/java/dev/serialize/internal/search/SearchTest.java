package dev.serialize.internal.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.toy.Memory;
import dev.serialize.internal.toy.Oracle;
import dev.serialize.internal.toy.Toy;
import dev.serialize.internal.toy.ToyRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the searches with brute force, over generated programs. */
class SearchTest {
  private static final int PROGRAMS = Integer.getInteger("programs", 40);

  private static Search search(String options) {
    return new Search(Options.parse(options));
  }

  private static Memory step(Toy toy, Search search, boolean plainPoints) {
    PrefixStrategy strategy = new PrefixStrategy(search.next());
    ToyRun run = new ToyRun(toy, ToyRun.rules(strategy.mode(), plainPoints), strategy, strategy);
    assertNotEquals(
        Verdict.INCONCLUSIVE,
        run.scheduler.ending().verdict(),
        () -> run.scheduler.ending().message() + " in " + toy);
    search.feed(strategy.execution());
    return run.memory;
  }

  private static List<Memory> explore(Toy toy, Search search, boolean plainPoints) {
    List<Memory> runs = new ArrayList<>();
    while (!search.isExhausted()) {
      runs.add(step(toy, search, plainPoints));
      assertTrue(runs.size() < 5000, toy::toString);
    }
    return runs;
  }

  private static Set<String> outcomes(List<Memory> runs) {
    return runs.stream().map(Memory::outcome).collect(Collectors.toCollection(TreeSet::new));
  }

  private static Stream<Toy> toys(String features, int largest) {
    Set<Toy.Feature> set =
        Arrays.stream(features.split(" ", 0))
            .filter(name -> !name.isEmpty())
            .map(Toy.Feature::valueOf)
            .collect(Collectors.toSet());
    return LongStream.iterate(0, seed -> seed + 1)
        .mapToObj(seed -> Toy.generate(seed, set))
        .filter(toy -> toy.threads().stream().mapToInt(List::size).sum() <= largest)
        .limit(PROGRAMS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "WAITS", "SEMAPHORES", "RACES", "PARKING", "WAITS SEMAPHORES RACES"})
  void reachRunsEachSequenceExactlyOnce(String features) {
    toys(features, 32)
        .forEach(
            toy -> {
              Oracle oracle = new Oracle(toy);
              List<Memory> runs =
                  explore(toy, search("strategy=reach"), features.contains("RACES"));
              assertEquals(oracle.outcomes, outcomes(runs), toy::toString);
              assertEquals(
                  List.copyOf(oracle.sequences),
                  runs.stream().map(Memory::sequence).sorted().toList(),
                  toy::toString);
            });
  }

  @ParameterizedTest
  @CsvSource({
    "reach,WAITS INTERRUPTS",
    "reach,PARKING INTERRUPTS",
    "exitblock,''",
    "exitblock,WAITS",
    "exitblock,SEMAPHORES",
    "exitblock-rw,''",
    "exitblock-rw,WAITS",
    "exitblock-rw,SEMAPHORES"
  })
  void findsEveryOutcomeAndDeadlock(String strategy, String features) {
    // Without a reduction, the number of runs grows as a factorial.
    int largest = strategy.equals("reach") ? 32 : strategy.equals("exitblock") ? 12 : 20;
    toys(features, largest)
        .forEach(
            toy ->
                assertEquals(
                    new Oracle(toy).outcomes,
                    outcomes(explore(toy, search("strategy=" + strategy), false)),
                    toy::toString));
  }

  @Test
  void readAndWriteSetsPruneSectionsThatOnlyRead() {
    String reader = "LOCK 0, READ 0, UNLOCK 0";
    Toy toy = Toy.parse(reader, reader, reader);
    assertEquals(6, explore(toy, search("strategy=exitblock"), false).size());
    assertTrue(explore(toy, search("strategy=exitblock-rw"), false).size() < 6);
  }

  @Test
  void aBoundOnPreemptionsIsKeptAndSaid() {
    String increment = "VOLATILE_READ 0, VOLATILE_WRITE 0";
    Toy toy = Toy.parse(increment, increment);
    Search none = search("strategy=reach,max-preemptions=0");
    assertEquals(2, outcomes(explore(toy, none, false)).size());
    assertEquals(
        "there are schedules with more than 0 preemptions",
        none.extent().gaps().describe(Gap.OUT_OF_REACH));
    Search plenty = search("strategy=reach,max-preemptions=50");
    assertEquals(new Oracle(toy).outcomes, outcomes(explore(toy, plenty, false)));
    assertEquals(List.of(), plenty.extent().gaps().kinds());
  }

  @Test
  void whatIsAnnouncedIsLaterAskedFor() {
    Toy toy = Toy.parse("WRITE 0, READ 1, WRITE 1", "WRITE 1, READ 0", "READ 0, WRITE 0");
    Search search = search("strategy=reach");
    Set<List<Move>> announced = new HashSet<>();
    int most = 0;
    while (!search.isExhausted()) {
      search.upcoming(4).forEach(prefix -> announced.add(prefix.moves()));
      most = Math.max(most, announced.size());
      announced.remove(search.next().moves());
      step(toy, search, true);
    }
    assertTrue(most > 1);
    assertEquals(Set.of(), announced);
  }

  @Test
  void aSearchGoesOnFromItsFile() {
    toys("WAITS", 12)
        .limit(10)
        .forEach(
            toy -> {
              List<String> direct =
                  explore(toy, search("strategy=exitblock"), false).stream()
                      .map(Memory::sequence)
                      .toList();
              List<String> resumed = new ArrayList<>();
              for (Search search = search("strategy=exitblock"); !search.isExhausted(); ) {
                resumed.add(step(toy, search, false).sequence());
                String text = StateFile.format(search, "toy");
                search = search("strategy=exitblock");
                StateFile.parse(text, "file", "toy", search);
              }
              assertEquals(direct, resumed);
            });
  }

  @Test
  void aProgramThatChangesUnderItsPrefixIsNamedAsThat() {
    String section = "LOCK 0, WRITE 0, UNLOCK 0";
    Search search = search("strategy=reach");
    step(Toy.parse("VOLATILE_READ 1, " + section, section), search, false);
    PrefixStrategy strategy = new PrefixStrategy(search.next());
    ToyRun run =
        new ToyRun(
            Toy.parse(section, section), ToyRun.rules(strategy.mode(), false), strategy, strategy);
    assertEquals(
        "the program is not deterministic: the same schedule led elsewhere at step 3, where now \"t0\" is at monitor-enter at t0:1",
        run.scheduler.ending().message());
  }
}
