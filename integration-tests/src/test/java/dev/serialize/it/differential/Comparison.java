package dev.serialize.it.differential;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** One program's outcomes under Serialize, held against the plain JVM's and the reference's. */
public final class Comparison {
  /** A way in which they can differ. */
  public enum Mismatch {
    NOT_EXPLORED("the plain JVM shows, and a complete explore lacks"),
    NOT_SAMPLED("the plain JVM shows, and run does not reach"),
    NOT_ALLOWED("Serialize shows, and the reference does not allow"),
    WRONG_REFERENCE("the plain JVM shows, and the reference does not allow"),
    WRONG_VERDICT("a search broke, or its verdict does not fit its outcomes");

    public final String words;

    Mismatch(String words) {
      this.words = words;
    }
  }

  private final Program program;
  private final Evidence evidence;
  private final Set<String> allowed;
  private final Set<String> spurious;
  private final Map<Mismatch, Set<String>> mismatches = new EnumMap<>(Mismatch.class);

  public Comparison(Program program, Evidence evidence) {
    this.program = program;
    this.evidence = evidence;
    allowed = hasReference() ? Reference.outcomes(program) : Set.of();
    Set<String> explored = get(Evidence.EXPLORE);
    Set<String> sampled = get(Evidence.RUN);

    // A JVM does now and then wake a thread for no reason, which Serialize does only on request.
    // What the reference allows has a reason, and so no such excuse.
    spurious = without(without(without(get(Evidence.PLAIN), explored), sampled), allowed);
    spurious.retainAll(get(Evidence.SPURIOUS));
    Set<String> plain = without(get(Evidence.PLAIN), spurious);

    if (isComplete()) {
      mismatches.put(Mismatch.NOT_EXPLORED, without(plain, explored));
    }
    mismatches.put(Mismatch.NOT_SAMPLED, without(plain, sampled));
    if (hasReference()) {
      Set<String> ours = new TreeSet<>(explored);
      ours.addAll(sampled);
      mismatches.put(Mismatch.NOT_ALLOWED, without(ours, allowed));
      mismatches.put(Mismatch.WRONG_REFERENCE, without(plain, allowed));
    }
    mismatches.put(Mismatch.WRONG_VERDICT, get(Evidence.TROUBLE));
    mismatches.values().removeIf(Set::isEmpty);
  }

  private Set<String> get(String kind) {
    return evidence.get(program.seed(), kind);
  }

  private static Set<String> without(Set<String> all, Set<String> some) {
    Set<String> rest = new TreeSet<>(all);
    rest.removeAll(some);
    return rest;
  }

  public Program program() {
    return program;
  }

  public boolean isComplete() {
    return !get(Evidence.COMPLETE).isEmpty();
  }

  public boolean hasReference() {
    return !program.usesLibrary();
  }

  /** Whether the plain JVM showed an outcome that Serialize has only under {@code spurious}. */
  public boolean wokeSpuriously() {
    return !spurious.isEmpty();
  }

  public int plainOutcomes() {
    return get(Evidence.PLAIN).size();
  }

  public Set<Mismatch> mismatches() {
    return mismatches.keySet();
  }

  /** The seed, what differs, the source, and all outcomes. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    text.append("seed %d (%s)\n".formatted(program.seed(), program.theme()));
    mismatches.forEach((mismatch, outcomes) -> list(text, mismatch.words, outcomes));
    list(text, "the plain JVM shows, and Serialize only with spurious wake-ups", spurious);
    text.append(program.source());
    list(text, "plain JVM", get(Evidence.PLAIN));
    list(text, isComplete() ? "explore, complete" : "explore, not complete", get(Evidence.EXPLORE));
    list(text, "run", get(Evidence.RUN));
    list(text, "reference", allowed);
    return text.toString();
  }

  private static void list(StringBuilder text, String title, Set<String> outcomes) {
    if (!outcomes.isEmpty()) {
      text.append(title).append(":\n");
      outcomes.forEach(outcome -> text.append("  ").append(outcome).append('\n'));
    }
  }
}
