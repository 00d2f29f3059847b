package dev.serialize.internal.launcher;

import dev.serialize.internal.result.PairCoverage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Joins the pairs that the shards of one search have seen. */
final class MergedPairs {
  private final Map<String, PairCoverage.Seen> byId = new LinkedHashMap<>();
  private long runs;
  private boolean isFull;
  private boolean isWhole = true;
  private long delayMillis = Long.MAX_VALUE;
  private @Nullable String remark;

  void add(SummaryFields json) {
    isWhole &= json.json().has("all");
    runs += json.whole("runs", 0, Merge.MAX_RUNS);
    isFull |= Boolean.parseBoolean(json.text("full", "false"));
    for (SummaryFields pair : json.objects("all")) {
      PairCoverage.Seen seen =
          new PairCoverage.Seen(
              pair.text("id"),
              pair.text("one"),
              pair.text("other"),
              pair.whole("oneFirst", 0, Merge.MAX_RUNS),
              pair.whole("otherFirst", 0, Merge.MAX_RUNS));
      byId.merge(
          seen.id(),
          seen,
          (old, now) ->
              with(
                  old,
                  earlier(old.oneFirst(), now.oneFirst()),
                  earlier(old.otherFirst(), now.otherFirst())));
    }
    if (json.json().has("remark")
        && json.whole("longerDelayMillis", 0, Long.MAX_VALUE) < delayMillis) {
      delayMillis = json.whole("longerDelayMillis", 0, Long.MAX_VALUE);
      remark = json.text("remark");
    }
  }

  /** For the summary of an earlier release, without which any figure would be too low. */
  void addUnknown() {
    isWhole = false;
  }

  private static long earlier(long one, long other) {
    return one == 0 || other == 0 ? one + other : Math.min(one, other);
  }

  private static PairCoverage.Seen with(PairCoverage.Seen pair, long oneFirst, long otherFirst) {
    return new PairCoverage.Seen(pair.id(), pair.one(), pair.other(), oneFirst, otherFirst);
  }

  /** Numbers the runs as if so many shards had taken turns. */
  @Nullable PairCoverage result(int shards) {
    if (!isWhole) {
      return null;
    }
    List<PairCoverage.Seen> all =
        byId.values().stream()
            .map(
                pair ->
                    with(
                        pair,
                        Math.min(runs, pair.oneFirst() * shards),
                        Math.min(runs, pair.otherFirst() * shards)))
            .toList();
    PairCoverage merged = PairCoverage.of(runs, all);
    merged.all = null;
    merged.full = isFull;
    merged.remark = remark;
    merged.longerDelayMillis = remark == null ? null : delayMillis;
    return merged;
  }
}
