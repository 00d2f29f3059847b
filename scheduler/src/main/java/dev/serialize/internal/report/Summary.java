package dev.serialize.internal.report;

import com.google.gson.stream.JsonWriter;
import dev.serialize.internal.model.Verdict;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The result of a command, and its JSON form. Fields are only ever added to that. */
public final class Summary {
  public final Tally tally;

  /** Why a search without a failure is still no pass; empty if it is one. */
  public String cutShort = "";

  public double seconds;

  /** Whether every schedule has been tried. */
  public boolean complete;

  /** Further fields, whose values are strings. */
  public final Map<String, String> details = new LinkedHashMap<>();

  public Summary(Tally tally) {
    this.tally = tally;
  }

  public Verdict verdict() {
    for (Finding finding : tally.findings.values()) {
      if (finding.isFailure()) {
        return Verdict.FAIL;
      }
    }
    return tally.findings.isEmpty() && cutShort.isEmpty() ? Verdict.PASS : Verdict.INCONCLUSIVE;
  }

  /** Why the verdict is inconclusive. */
  public String reason() {
    return tally.findings.isEmpty() ? cutShort : tally.sortedFindings().get(0).message;
  }

  public String toJson() {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      Verdict verdict = verdict();
      json.beginObject().name("verdict").value(verdict.label()).name("runs").value(tally.runs);
      json.name("seconds")
          .value(Math.round(seconds * 1000) / 1000.0)
          .name("complete")
          .value(complete);
      if (verdict == Verdict.INCONCLUSIVE) {
        json.name("reason").value(reason());
        if (!tally.findings.isEmpty()) {
          json.name("seed").value(tally.sortedFindings().get(0).seed);
        }
      } else if (verdict == Verdict.FAIL) {
        writeFailures(json);
      }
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
      for (Map.Entry<String, String> detail : details.entrySet()) {
        json.name(detail.getKey()).value(detail.getValue());
      }
      json.endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private void writeFailures(JsonWriter json) throws IOException {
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
    json.name("count")
        .value(finding.count)
        .name("repeats")
        .value(finding.repeats)
        .name("group")
        .value(finding.signature)
        .endObject();
  }
}
