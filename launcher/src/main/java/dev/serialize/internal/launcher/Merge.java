package dev.serialize.internal.launcher;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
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
import java.util.stream.IntStream;

/** Adds up the summaries of the shards of one search. */
final class Merge {
  private final Summary summary = new Summary(new Tally());
  private final Map<Integer, String> fileByOffset = new HashMap<>();
  private final List<String> gaps = new ArrayList<>();
  private String first = "";
  private String search = "";
  private int count;
  private boolean countsFromZero;

  void add(String file, String text) {
    try {
      add(file, JsonParser.parseString(text).getAsJsonObject());
    } catch (JsonParseException
        | IllegalStateException
        | UnsupportedOperationException
        | NumberFormatException
        | ClassCastException e) {
      throw new UsageException(file + " is not a whole summary, as --json writes it", e);
    }
  }

  private void add(String file, JsonObject json) {
    String verdict = field(json, "verdict").getAsString();
    place(
        file,
        Shard.parse(text(json, "shard", "1/1")),
        text(json, "options", "") + " of " + text(json, "program", ""));
    Tally tally = summary.tally;
    tally.runs += field(json, "runs").getAsLong();
    summary.seconds = Math.max(summary.seconds, field(json, "seconds").getAsDouble());
    for (JsonElement element : array(json, "outcomes")) {
      JsonObject outcome = element.getAsJsonObject();
      tally.addOutcome(
          field(outcome, "output").getAsString(),
          field(outcome, "count").getAsLong(),
          field(outcome, "seed").getAsLong());
    }
    array(json, "warnings").forEach(warning -> tally.warn(warning.getAsString()));
    if (verdict.equals("fail")) {
      JsonArray failures = array(json, "failures");
      if (failures.isEmpty()) {
        failures.add(field(json, "failure"));
      }
      failures.forEach(failure -> tally.add(finding(failure.getAsJsonObject())));
    } else if (verdict.equals("inconclusive")) {
      gaps.add(file + " is inconclusive: " + text(json, "reason", "no reason given"));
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
    countsFromZero |= shard.number() == 0;
    String other = fileByOffset.put(shard.offset(), file);
    if (other != null) {
      throw new UsageException(other + " and " + file + " are both shard " + shard);
    }
  }

  Summary result() {
    int origin = countsFromZero ? 0 : 1;
    List<String> missing =
        IntStream.range(origin, origin + count)
            .filter(number -> !fileByOffset.containsKey(number % count))
            .mapToObj(
                number -> number + "/" + count + (number == count ? " (or 0/" + count + ")" : ""))
            .toList();
    if (!missing.isEmpty()) {
      gaps.add(
          0,
          "missing "
              + (missing.size() == 1 ? "shard " : "shards ")
              + Text.shorten(String.join(", ", missing), 200));
    }
    summary.cutShort = String.join("; ", gaps);
    return summary;
  }

  private static Finding finding(JsonObject json) {
    Finding finding = new Finding();
    finding.kind = field(json, "kind").getAsString();
    finding.message = field(json, "message").getAsString();
    finding.seed = field(json, "seed").getAsLong();
    finding.signature = text(json, "group", finding.message);
    finding.schedule = text(json, "schedule", "");
    finding.report = text(json, "report", "");
    finding.preemptions = Integer.parseInt(text(json, "preemptions", "-1"));
    finding.count = Long.parseLong(text(json, "count", "1"));
    finding.repeats = Boolean.parseBoolean(text(json, "repeats", "true"));
    return finding;
  }

  private static JsonElement field(JsonObject json, String name) {
    if (!json.has(name)) {
      throw new JsonParseException("no " + name);
    }
    return json.get(name);
  }

  private static String text(JsonObject json, String name, String otherwise) {
    return json.has(name) ? json.get(name).getAsString() : otherwise;
  }

  private static JsonArray array(JsonObject json, String name) {
    return json.has(name) ? json.getAsJsonArray(name) : new JsonArray();
  }
}
