package dev.serialize.internal.report;

import com.google.gson.GsonBuilder;
import com.google.gson.stream.JsonWriter;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.text.TextFiles;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** The JSON form of a summary. Fields are only ever added to it. */
public final class SummaryJson {
  private SummaryJson() {}

  /** Writes the file that the option {@code json} names, if it is set. */
  public static void write(Summary summary, Options options) {
    if (options.has(Option.JSON)) {
      TextFiles.write(options.path(Option.JSON), of(summary));
    }
  }

  public static String of(Summary summary) {
    Tally tally = summary.tally;
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      Verdict verdict = summary.verdict();
      json.beginObject().name("verdict").value(verdict.label()).name("runs").value(tally.runs);
      json.name("seconds")
          .value(Math.round(summary.seconds * 1000) / 1000.0)
          .name("complete")
          .value(summary.complete);
      if (verdict == Verdict.INCONCLUSIVE) {
        json.name("reason").value(summary.reason());
        if (!tally.findings.isEmpty()) {
          json.name("seed").value(tally.sortedFindings().get(0).seed);
        }
      } else if (verdict == Verdict.FAIL) {
        writeFailures(json, tally);
      }
      if (!summary.timeUp.isEmpty()) {
        json.name("timeUp").value(summary.timeUp);
      }
      if (summary.pairs != null && verdict != Verdict.FAIL) {
        new GsonBuilder()
            .disableHtmlEscaping()
            .create()
            .toJson(summary.pairs, PairCoverage.class, json.name("pairs"));
      }
      json.name("gaps").beginArray();
      for (Gap gap : summary.gaps.kinds()) {
        json.beginObject()
            .name("kind")
            .value(gap.label())
            .name("text")
            .value(summary.gaps.describe(gap))
            .endObject();
      }
      json.endArray();
      json.name("outcomes").beginArray();
      for (Map.Entry<String, Tally.Outcome> entry : tally.outcomes.entrySet()) {
        json.beginObject().name("output").value(entry.getKey());
        json.name("count")
            .value(entry.getValue().count)
            .name("seed")
            .value(entry.getValue().seed)
            .endObject();
      }
      json.endArray().name("warnings").beginArray();
      for (String warning : tally.warnings.values()) {
        json.value(warning);
      }
      json.endArray();
      for (Map.Entry<String, String> detail : summary.details.entrySet()) {
        json.name(detail.getKey()).value(detail.getValue());
      }
      json.endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void writeFailures(JsonWriter json, Tally tally) throws IOException {
    List<Finding> findings = tally.sortedFindings();
    write(json.name("failure"), findings.get(0));
    json.name("failures").beginArray();
    for (Finding finding : findings) {
      if (finding.isFailure()) {
        write(json, finding);
      }
    }
    json.endArray();
  }

  private static void write(JsonWriter json, Finding finding) throws IOException {
    json.beginObject()
        .name("kind")
        .value(finding.kind)
        .name("message")
        .value(finding.message)
        .name("seed")
        .value(finding.seed);
    if (!finding.schedule.isEmpty()) {
      json.name("schedule").value(finding.schedule);
    }
    if (!finding.report.isEmpty()) {
      json.name("report").value(finding.report);
    }
    if (finding.preemptions >= 0) {
      json.name("preemptions").value(finding.preemptions);
    }
    if (!finding.cause.isEmpty()) {
      json.name("cause").value(finding.cause).name("hints").beginArray();
      for (String hint : finding.hints) {
        json.value(hint);
      }
      json.endArray();
    }
    json.name("count")
        .value(finding.count)
        .name("repeats")
        .value(finding.repeats)
        .name("group")
        .value(finding.signature)
        .endObject();
  }
}
