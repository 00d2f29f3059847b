package dev.serialize.internal.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MergeTest {
  /** A shard of ten runs that each printed "out". */
  private static Summary shard(String shard, long seed) {
    Summary summary = new Summary(new Tally());
    summary.tally.runs = 10;
    summary.seconds = (double) seed;
    summary.tally.addOutcome("out", 10, seed);
    summary.tally.warn("the same");
    summary.details.putAll(Map.of("shard", shard, "options", "seed=1", "program", "Main"));
    return summary;
  }

  private static Summary failed(String shard, long seed) {
    Summary summary = shard(shard, seed);
    summary.tally.add(
        Finding.of(Ending.failure(FailureKind.DEADLOCK, "stuck", "here", List.of()), seed));
    return summary;
  }

  private static Summary merge(Summary... shards) {
    Merge merge = new Merge();
    for (int i = 0; i < shards.length; i++) {
      merge.add(i + ".json", SummaryJson.of(shards[i]));
    }
    return merge.result();
  }

  private static String refusal(Summary... shards) {
    return assertThrows(UsageException.class, () -> merge(shards)).getMessage();
  }

  @Test
  void addsUpWhicheverWayTheShardsAreCounted() {
    for (String last : List.of("0/2", "2/2")) {
      Summary whole = merge(shard("1/2", 2), shard(last, 1));

      assertEquals(Verdict.PASS, whole.verdict());
      assertEquals(20, whole.tally.runs);
      assertEquals(2, whole.seconds);
      assertEquals(20, whole.tally.outcomes.get("out").count);
      assertEquals(1, whole.tally.outcomes.get("out").seed);
      assertEquals(1, whole.tally.warnings.size());
    }
  }

  @Test
  void equalFailuresBecomeOneWithTheLowestSeed() {
    List<Finding> findings = merge(failed("1/2", 8), failed("2/2", 5)).tally.sortedFindings();

    assertEquals(
        List.of("deadlock 5 2"),
        findings.stream()
            .map(finding -> finding.kind + " " + finding.seed + " " + finding.count)
            .toList());
  }

  @Test
  void aMissingOrInconclusiveShardIsNoPass() {
    Summary cut = shard("2/3", 1);
    cut.cutShort = "interrupted";
    Summary whole = merge(shard("1/3", 1), cut);

    assertEquals(Verdict.INCONCLUSIVE, whole.verdict());
    assertEquals("missing shard 3/3 (or 0/3); 1.json is inconclusive: interrupted", whole.reason());
  }

  @Test
  void refusesWhatIsNotOneSearch() {
    Summary other = shard("2/2", 1);
    other.details.put("program", "Other");

    assertTrue(
        refusal(shard("1/2", 1), other)
            .startsWith("0.json and 1.json are not shards of one search"));
    assertEquals("0.json and 1.json are both shard 2/2", refusal(shard("0/2", 1), shard("2/2", 1)));
  }

  @Test
  void aSummaryThatIsCutOffAnywhereIsRefused() {
    String text = SummaryJson.of(failed("1/1", 1)).strip();
    for (int length = 0; length < text.length(); length++) {
      String part = text.substring(0, length);
      assertThrows(UsageException.class, () -> new Merge().add("part", part), part);
    }
  }
}
