package dev.serialize.internal.campaign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Gaps;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.search.Extent;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A search is complete only if it has no gap, and says each that it has. */
class CoverageTest {
  private static Summary conclude(boolean through, Gaps gaps) {
    Summary summary = new Summary(new Tally());
    summary.tally.runs = 2;
    Coverage.conclude(
        summary, new Settings(Options.parse("strategy=reach")), new Extent(through, through, gaps));
    return summary;
  }

  @Test
  void noGapIsComplete() {
    Summary summary = conclude(true, new Gaps());
    assertTrue(summary.complete);
    assertTrue(summary.describePass("").startsWith("complete: 2 schedules"));
  }

  @ParameterizedTest
  @EnumSource(Gap.class)
  void eachGapIsOnTheVerdictsLine(Gap gap) {
    Gaps gaps = new Gaps();
    gaps.add(gap, "Thing");

    Summary summary = conclude(true, gaps);

    assertFalse(summary.complete);
    assertEquals(gap == Gap.OUT_OF_REACH ? Verdict.INCONCLUSIVE : Verdict.PASS, summary.verdict());
    String line = summary.verdict() == Verdict.PASS ? summary.describePass("") : summary.reason();
    assertTrue(line.contains(gaps.describe(gap)), line);
  }

  @Test
  void severalGapsAreAllSaid() {
    Gaps gaps = new Gaps();
    gaps.add(Gap.CHANCE);
    gaps.add(Gap.OPAQUE_CALLS, "Logger");
    gaps.add(Gap.OPAQUE_CALLS, "Files");
    assertEquals(
        "2 schedules in 0.0 s, assuming that each call on Files or Logger is atomic;\n  only one of the values of each random number",
        conclude(true, gaps).describePass(""));
  }

  @Test
  void aSearchThatIsCutShortHasThatAsAGap() {
    Summary summary = conclude(false, new Gaps());
    assertEquals(List.of(Gap.OUT_OF_REACH), summary.gaps.kinds());
    assertEquals(Verdict.INCONCLUSIVE, summary.verdict());
  }
}
