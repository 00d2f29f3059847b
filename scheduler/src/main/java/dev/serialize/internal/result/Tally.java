package dev.serialize.internal.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What some runs have shown. Tallies add up in any order, and travel between JVMs as JSON. */
public final class Tally {
  /** More distinct outputs than this are counted but not kept. */
  public static final int MAX_OUTCOMES = 100_000;

  private static final long MAX_OUTCOME_CHARS = 32 << 20;
  private static final int MAX_WARNINGS = 50;

  /** Summaries of shards do not number their runs. */
  private static final Comparator<Finding> EARLIEST =
      Comparator.<Finding>comparingLong(finding -> finding.run)
          .thenComparingLong(finding -> finding.seed);

  /** Begins the subject of a race inside a JDK object. */
  public static final String JDK_OBJECT = "an unsynchronized ";

  /** Begins the text of a warning about a data race. */
  public static final String RACE_WARNING = "data race: ";

  /** One distinct standard output. */
  public static final class Outcome {
    public long count;

    /** The first seed that printed it. */
    public long seed;
  }

  public long runs;
  public Map<String, Outcome> outcomes = new LinkedHashMap<>();

  /** Runs whose output was not kept. */
  public long uncounted;

  /** By signature. */
  public Map<String, Finding> findings = new LinkedHashMap<>();

  /** By a key that is equal for remarks about the same thing. */
  public Map<String, String> warnings = new LinkedHashMap<>();

  /** The warnings that are about data races, by the place that each is on. */
  public Map<String, String> races = new LinkedHashMap<>();

  /** Whether a search has taken an access that is weaker than a volatile one for a volatile one. */
  public boolean hasRelaxedAccess;

  /** What would make the runs much faster, or the empty string. It rests on real time. */
  public String advice = "";

  private transient long outcomeChars;

  public void addOutcome(String output, long count, long seed) {
    Outcome outcome = outcomes.get(output);
    if (outcome == null) {
      if (outcomes.size() >= MAX_OUTCOMES || outcomeChars > MAX_OUTCOME_CHARS) {
        uncounted += count;
        return;
      }
      outcome = new Outcome();
      outcome.seed = seed;
      outcomes.put(output, outcome);
      outcomeChars += output.length();
    }
    outcome.count += count;
    outcome.seed = Math.min(outcome.seed, seed);
  }

  /** Keeps the earliest of each group. */
  public void add(Finding finding) {
    Finding known = findings.putIfAbsent(finding.signature, finding);
    if (known != null) {
      Finding first = EARLIEST.compare(finding, known) < 0 ? finding : known;
      first.count = known.count + finding.count;
      findings.put(finding.signature, first);
    }
  }

  public void warn(String warning) {
    warn(warning, warning);
  }

  public void warn(String key, String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.putIfAbsent(key, warning);
    }
  }

  public void warnOfRace(String subject, String warning) {
    if (races.size() < MAX_WARNINGS) {
      races.putIfAbsent(subject, warning);
    }
    warn(subject, warning);
  }

  public boolean hasRace() {
    return !races.isEmpty();
  }

  public void forgetRaces() {
    warnings.keySet().removeAll(races.keySet());
    races.clear();
  }

  public void addAll(Tally other) {
    runs += other.runs;
    uncounted += other.uncounted;
    advice = advice.isEmpty() ? other.advice : advice;

    hasRelaxedAccess |= other.hasRelaxedAccess;
    other.outcomes.forEach((output, outcome) -> addOutcome(output, outcome.count, outcome.seed));
    other.findings.values().forEach(this::add);
    addWarnings(other);
  }

  public void addWarnings(Tally other) {
    other.warnings.forEach(this::warn);
    other.races.forEach(this::warnOfRace);
  }

  /** Failures before runs without a verdict, and each from the earliest on. */
  public List<Finding> sortedFindings() {
    List<Finding> sorted = new ArrayList<>(findings.values());
    sorted.sort(
        Comparator.comparing((Finding finding) -> !finding.isFailure()).thenComparing(EARLIEST));
    return sorted;
  }
}
