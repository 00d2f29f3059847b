package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Shard;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds up the summaries of the shards of one search. */
final class Merge {
  /** So many in each of the most shards still add up within 64 bits. */
  static final long MAX_RUNS = 10_000_000_000_000L;

  private final Summary summary = new Summary(new Tally());
  private final Map<Integer, String> fileByOffset = new HashMap<>();
  private final List<Shard> shards = new ArrayList<>();
  private final List<String> gaps = new ArrayList<>();
  private final MergedPairs pairs = new MergedPairs();
  private String first = "";
  private String search = "";
  private int count;

  void add(String file, String text) {
    SummaryFields json = SummaryFields.parse(file, text);
    String verdict = json.text("verdict");
    place(file, shard(json), json.text("options", "") + " of " + json.text("program", ""));
    String timeUp = json.text("timeUp", "");
    // One that names a run says more than one that does not.
    summary.timeUp = timeUp.length() > summary.timeUp.length() ? timeUp : summary.timeUp;
    Tally tally = summary.tally;
    tally.runs += json.whole("runs", 0, MAX_RUNS);
    summary.seconds = Math.max(summary.seconds, json.decimal("seconds").doubleValue());
    for (SummaryFields outcome : json.objects("outcomes")) {
      tally.addOutcome(outcome.text("output"), outcome.whole("count", 0, MAX_RUNS), seed(outcome));
    }
    for (String warning : json.texts("warnings")) {
      if (warning.startsWith(Tally.RACE_WARNING)) {
        tally.warnOfRace(warning, warning);
      } else {
        tally.warn(warning);
      }
    }
    if (json.json().has("pairs")) {
      pairs.add(json.object("pairs"));
    } else {
      pairs.addUnknown();
    }
    if (verdict.equals("fail")) {
      List<SummaryFields> failures = json.objects("failures");
      (failures.isEmpty() ? List.of(json.object("failure")) : failures)
          .forEach(failure -> tally.add(finding(failure)));
    } else if (verdict.equals("inconclusive")) {
      gaps.add(file + " is inconclusive: " + json.text("reason", "no reason given"));
    } else if (!verdict.equals("pass")) {
      throw new UsageException(
          file + " has the unknown verdict " + Text.quote(Text.shorten(verdict, 40)));
    }
  }

  private void place(String file, Shard shard, String identity) {
    if (first.isEmpty()) {
      first = file;
      search = identity;
      count = shard.count();
    } else if (shard.count() != count || !identity.equals(search)) {
      throw new UsageException(
          first
              + " and "
              + file
              + " are not shards of one search: their programs, seeds, options or numbers of shards differ");
    }
    shards.add(shard);
    String other = fileByOffset.put(shard.offset(), file);
    if (other != null) {
      throw new UsageException(other + " and " + file + " are both shard " + shard);
    }
  }

  Summary result() {
    String missing = Shard.missingAmong(shards);
    if (!missing.isEmpty()) {
      gaps.add(0, missing);
    }
    summary.pairs = pairs.result(count);
    summary.cutShort = String.join("; ", gaps);
    return summary;
  }

  private static Shard shard(SummaryFields json) {
    try {
      return Shard.parse(json.text("shard", "1/1"));
    } catch (UsageException e) {
      throw json.unfit("shard", "i/n, with i from 0 to n");
    }
  }

  private static long seed(SummaryFields json) {
    return json.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private static Finding finding(SummaryFields json) {
    Finding finding = new Finding();
    finding.kind = json.text("kind");
    if (!finding.isFailure()) {
      throw json.unfit("kind", "a kind of failure");
    }
    finding.message = json.text("message");
    finding.seed = seed(json);
    finding.signature = json.text("group", finding.message);
    finding.schedule = json.text("schedule", "");
    finding.report = json.text("report", "");
    if (json.json().has("preemptions")) {
      finding.preemptions = (int) json.whole("preemptions", -1, Integer.MAX_VALUE);
    }
    if (json.json().has("count")) {
      finding.count = json.whole("count", 1, MAX_RUNS);
    }
    finding.repeats = Boolean.parseBoolean(json.text("repeats", "true"));
    return finding;
  }
}
