package dev.serialize.internal.model;

import dev.serialize.internal.text.Text;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended.
 *
 * @param kind of the failure; null for a pass or a run that was given up
 * @param message the same whenever the seed is; empty for a pass
 * @param signature equal for failures that are the same bug
 * @param culprits the threads concerned; for a deadlock, in the order of the cycle
 * @param stale the stale read that a failure has followed, if the run had any
 * @param faults those that a failure has followed
 * @param suspended the coroutines that wait, if the run hangs or has no verdict
 * @param isAfterTest whether the failure is a thread that a test has left waiting
 */
public record Ending(
    Verdict verdict,
    @Nullable FailureKind kind,
    String message,
    String signature,
    List<Task> culprits,
    @Nullable Throwable thrown,
    @Nullable StaleRead stale,
    List<Faults.Incident> faults,
    List<Suspension> suspended,
    boolean isAfterTest) {
  /** Stands between a failure's own message and the location that was read. */
  public static final String AFTER_STALE_READ = ", after a stale read of ";

  public static final Ending PASS = new Ending(Verdict.PASS, null, "", "", List.of(), null);

  public static final Ending TOO_LONG =
      inconclusive(
          "the run had not ended at its limit of work; it may hang, or need a higher 'steps', or 'until' if it is meant to go on for ever");

  public Ending(
      Verdict verdict,
      @Nullable FailureKind kind,
      String message,
      String signature,
      List<Task> culprits,
      @Nullable Throwable thrown) {
    this(verdict, kind, message, signature, culprits, thrown, null, List.of(), List.of(), false);
  }

  public Ending after(StaleRead read) {
    String told =
        kind == FailureKind.LIVELOCK && read.isKept() && culprits.contains(read.reader())
            ? "\"" + read.reader().name() + "\" loops for ever on a stale read of "
            : message + AFTER_STALE_READ;
    return new Ending(
        verdict,
        kind,
        told + read.location(),
        signature,
        culprits,
        thrown,
        read,
        faults,
        suspended,
        isAfterTest);
  }

  public Ending after(List<Faults.Incident> incidents) {
    String told =
        message
            + ", after "
            + Text.count(incidents.size(), "fault")
            + ": "
            + incidents.stream().map(Faults.Incident::what).collect(Collectors.joining("; "));
    return new Ending(
        verdict,
        kind,
        told,
        signature,
        culprits,
        thrown,
        stale,
        List.copyOf(incidents),
        suspended,
        isAfterTest);
  }

  /** If a thread hangs in wait for coroutines, its message begins with these. */
  public Ending with(List<Suspension> waiting) {
    String told = message;
    String group = signature;
    if (kind == FailureKind.DORMANCY
        && !waiting.isEmpty()
        && culprits.stream().anyMatch(task -> task.site.inCoroutines)) {
      told = Diagnosis.listed(waiting, Suspension::describe) + "; " + message;
      group += waiting.stream().map(each -> each.call().toString()).distinct().sorted().toList();
    }
    return new Ending(
        verdict, kind, told, group, culprits, thrown, stale, faults, waiting, isAfterTest);
  }

  /** The same ending, of threads that a test has left waiting. */
  public Ending afterTest() {
    String told = message + " after the end of the test; in other orders no thread is left waiting";
    return new Ending(
        verdict, kind, told, signature, culprits, thrown, stale, faults, suspended, true);
  }

  /** The same ending, with more to its message. */
  public Ending adding(String remark) {
    return new Ending(verdict, kind, message + remark, signature, culprits, thrown);
  }

  public static Ending failure(
      FailureKind kind, String message, String signature, List<Task> culprits) {
    return new Ending(Verdict.FAIL, kind, message, kind.label() + " " + signature, culprits, null);
  }

  public static Ending exception(Task task, Throwable thrown, String message, String signature) {
    return new Ending(
        Verdict.FAIL, FailureKind.EXCEPTION, message, signature, List.of(task), thrown);
  }

  public static Ending inconclusive(String why) {
    return new Ending(Verdict.INCONCLUSIVE, null, why, why, List.of(), null);
  }
}
