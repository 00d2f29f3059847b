package dev.serialize.internal.threadsafe;

import dev.serialize.internal.embed.Bodies;
import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The end of a check for thread safety. */
public final class SafetyResult {
  public final Summary summary;
  public long scenarios;

  /** Names of methods. */
  public final List<String> called = new ArrayList<>();

  public final List<String> alwaysThrew = new ArrayList<>();
  public final List<String> notCompared = new ArrayList<>();

  /** The methods whose calls never changed the object, and always gave the same result. */
  public final List<String> noEffect = new ArrayList<>();

  /** The fields and map entries that were left out of results, as in {@code snapshot().time}. */
  public final List<String> partsNotCompared = new ArrayList<>();

  /** Each with the reason. */
  public final Map<String, String> notCalled = new TreeMap<>();

  /** Why the class was not checked at all; empty if it was. */
  public String skipped = "";

  /** Of a failure: its calls in words, and the methods that its threads call. */
  public String table = "";

  public final List<String> methods = new ArrayList<>();

  /** Of a failure: the data races of its run. */
  public final List<String> races = new ArrayList<>();

  /** If a failure needs methods that are often documented as not atomic: those. */
  public final List<String> nonAtomic = new ArrayList<>();

  /** A JUnit test that shows the failure; empty if the user has written the check as one. */
  public String test = "";

  @Nullable Throwable thrown;
  @Nullable Witness witness;

  SafetyResult(Summary summary) {
    this.summary = summary;
  }

  public SearchResult searchResult() {
    return new SearchResult(summary, thrown, Bodies::replayLines);
  }

  /** What was called and what was not, in lines. */
  public String scope() {
    List<String> lines = new ArrayList<>();
    add(lines, "called", called);
    add(lines, "always threw", alwaysThrew);
    add(lines, "never changed or showed anything", noEffect);
    add(lines, "results not compared", notCompared);
    add(lines, "parts of results not compared", partsNotCompared);
    notCalled.entrySet().stream()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getValue,
                TreeMap::new,
                Collectors.mapping(Map.Entry::getKey, Collectors.toList())))
        .forEach((why, names) -> add(lines, "not called (" + why + ")", names));
    return String.join("\n", lines);
  }

  private static void add(List<String> lines, String title, List<String> names) {
    if (!names.isEmpty()) {
      lines.addAll(
          Columns.wrap(
              Text.plain("  " + title + ": " + String.join(", ", names)), Columns.WIDTH, "      "));
    }
  }
}
