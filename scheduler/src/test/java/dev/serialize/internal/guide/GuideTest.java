package dev.serialize.internal.guide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.strategy.AimedSeed;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The guide, over sightings that no run has made. */
class GuideTest {
  private static final long STALL = 250_000_000;

  /** Run n shows an order of one of 50 pairs. */
  private static Sighting sighting(long run) {
    long pair = run % 50;
    return new Sighting(
        pair,
        (int) (run / 50 % 2),
        new Place(Rng.mix(pair, 1), "write of \"x\" at A.java:" + pair, true, pair % 2 == 0),
        new Place(Rng.mix(pair, 2), "read of x at B.java:" + pair, true, false),
        false,
        0,
        run,
        64,
        Sighting.Timer.NONE);
  }

  /** Tells the guide of runs only when it cannot go on without them, or else at once. */
  private static List<Long> seeds(Guide guide, int runs, boolean isLate) {
    List<Long> seeds = new ArrayList<>();
    int done = 0;
    for (int index = 0; index < runs; index++) {
      while (done < index && (!isLate || guide.roundOf(index, done) == null)) {
        guide.add(List.of(sighting(done++)));
      }
      seeds.add(guide.roundOf(index, done).seedOf(index));
    }
    return seeds;
  }

  private static Guide guide(Learnt learnt) {
    return new Guide(learnt, 1, 1, STALL, true);
  }

  @Test
  void seedsDoNotDependOnWhenRunsEnd() {
    assertEquals(seeds(guide(new Learnt()), 3000, false), seeds(guide(new Learnt()), 3000, true));
  }

  @Test
  void atLeastHalfOfTheSeedsAreBlindAndCountUp() {
    List<Long> blind =
        seeds(guide(new Learnt()), 3000, false).stream()
            .filter(seed -> !AimedSeed.is(seed))
            .toList();

    assertEquals(LongStream.rangeClosed(1, blind.size()).boxed().toList(), blind);
    assertTrue(blind.size() >= 1500 && blind.size() <= 2800, () -> "" + blind.size());
  }

  @Test
  void onlyAimedSeedsWaitForEarlierRuns() {
    assertNull(guide(new Learnt()).roundOf(100, 0));
    assertEquals(205, new Guide(new Learnt(), 5, 2, STALL, false).roundOf(100, 0).seedOf(100));
  }

  @Test
  void anAimedSeedKeepsItsHoldsInEveryVariantAndFitsADouble() {
    Rng rng = new Rng(1, 0);
    for (int i = 0; i < 1000; i++) {
      int one = AimedSeed.hold(rng.nextLong(), rng.nextLong());
      int other = AimedSeed.hold(rng.nextLong(), rng.nextLong());
      long seed =
          AimedSeed.vary(AimedSeed.of(one, other, 1L << rng.below(40)), rng.nextLong(), true);

      assertTrue(AimedSeed.is(seed) && Portfolio.plainPoints(seed));
      assertEquals(seed, (long) (double) seed);
      assertEquals(
          List.of(one, other), List.of(AimedSeed.holdOf(seed, 0), AimedSeed.holdOf(seed, 1)));
    }
  }

  @Test
  void aSearchGoesOnWithNewSeedsFromItsFile() {
    Guide first = guide(new Learnt());
    List<Long> before = seeds(first, 200, false);
    String text = LearntFile.format(first.finish(199, null), "a search");
    Learnt read = LearntFile.parse(text.replace("\n", "\r\n"), "a search");
    assertEquals(text, LearntFile.format(read, "a search"));

    long lastBlind =
        before.stream().limit(199).filter(seed -> seed < 1000).max(Long::compare).get();
    assertEquals(lastBlind + 1, seeds(guide(read), 1, false).get(0));
  }

  @Test
  void aFileOfVersionOneOpensWhole() throws IOException {
    String text;
    try (InputStream in = GuideTest.class.getResourceAsStream("/formats/version-1.learnt")) {
      text = new String(in.readAllBytes(), UTF_8);
    }
    String search = text.lines().toList().get(1).replaceAll("search \"|\"$", "");
    Learnt learnt = LearntFile.parse(text, search);
    PairCoverage coverage = learnt.coverage(STALL);

    assertEquals(List.of(4, 2, 50L), List.of(coverage.seen, coverage.bothOrders, coverage.runs));
    assertNotNull(learnt.classes.get("FourPairs"));
    assertEquals(3000, coverage.longerDelayMillis);
    for (String bad :
        List.of("", text.substring(0, text.length() / 2), text.replace("learnt 1", "learnt 2"))) {
      assertThrows(UsageException.class, () -> LearntFile.parse(bad, search));
    }
  }

  @Test
  void aSearchIsSettledOnlyLongAfterItsLastNewOrder() {
    List<PairCoverage.Seen> pairs = List.of(new PairCoverage.Seen("1", "a", "b", 1, 400));

    assertEquals(
        List.of(true, false, false),
        LongStream.of(799, 800, 1600)
            .mapToObj(runs -> PairCoverage.of(runs, pairs).growing)
            .toList());
    assertEquals(
        List.of(false, true),
        LongStream.of(1599, 1600)
            .mapToObj(runs -> PairCoverage.of(runs, pairs).isSettled())
            .toList());
  }
}
