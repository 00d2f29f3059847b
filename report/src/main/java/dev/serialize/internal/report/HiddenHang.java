package dev.serialize.internal.report;

import dev.serialize.internal.experiment.NoTimeout;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A failure that is only a timeout, and the hang that the same run has without that timeout. */
public final class HiddenHang {
  private static final int MAX_THREADS = 4;
  private static final int MAX_CALLS = 4;
  private static final int MAX_CAUSES = 20;
  private static final Pattern GIVING_UP = Pattern.compile("(?i)timed? ?out|InterruptedException");

  private final RunHistory failing;
  private final Event wait;
  private final RunHistory hung;

  /** The other threads that are stuck in the middle of their work. */
  private final List<Task> stuck;

  private HiddenHang(RunHistory failing, Event wait, RunHistory hung) {
    this.failing = failing;
    this.wait = wait;
    this.hung = hung;
    stuck =
        isDeadlock()
            ? hung.ending.culprits()
            : hung.tasks.stream()
                .filter(task -> task.lineage != wait.task.lineage && isAtWork(task))
                .toList();
  }

  /**
   * The last wait that ran out in the failed thread, or in one that then interrupted it; or null.
   */
  public static @Nullable Event expiredWait(RunHistory history) {
    if (history.ending.kind() != FailureKind.EXCEPTION) {
      return null;
    }
    Task failed = history.ending.culprits().get(0);
    int interrupt =
        history.last(
            event ->
                event.did(Op.INTERRUPT) && event.task != failed && event.target == failed.self);
    Task alarm = interrupt < 0 ? failed : history.events.get(interrupt).task;
    int timeout =
        Math.max(
            history.last(event -> event.did(Op.TIMEOUT) && event.task == failed),
            history.last(interrupt, event -> event.did(Op.TIMEOUT) && event.task == alarm));
    Throwable thrown = history.ending.thrown();
    if (thrown != null && Site.isOfCoroutines(thrown.getClass().getName())) {
      // One thread has the timeouts of all coroutines.
      timeout = history.last(event -> event.did(Op.TIMEOUT) && event.task.timesCoroutines());
    }
    Event event = history.waitEndedBy(timeout);
    // Sleeps are many and run out by design. Only a loop of them gives up, on threads that are
    // locked.
    return event == null
            || event.op == Op.SLEEP && history.tasks.stream().noneMatch(Diagnosis::waitsForLock)
        ? null
        : event;
  }

  /**
   * Takes the run in which that wait has no timeout. Returns null unless it hangs, and that bears
   * on the failure.
   */
  public static @Nullable HiddenHang of(RunHistory failing, Event wait, RunHistory hung) {
    FailureKind kind = hung.ending.kind();
    // A sleep that never ends is a hang of our own making.
    boolean hangs =
        kind == FailureKind.DEADLOCK || kind == FailureKind.DORMANCY && wait.op != Op.SLEEP;
    boolean isAmongOthers =
        kind == FailureKind.DEADLOCK
            && hung.ending.culprits().stream().noneMatch(task -> task.lineage == wait.task.lineage);
    return hangs && (isAmongOthers || leadsToFailure(failing, wait))
        ? new HiddenHang(failing, wait, hung)
        : null;
  }

  /**
   * A wait that is meant to run out hangs without its timeout too. So the exception must speak of a
   * timeout, or come from the statement that has waited.
   */
  private static boolean leadsToFailure(RunHistory failing, Event wait) {
    List<Event> later =
        failing.events.stream()
            .filter(event -> event.task == wait.task && event.step > wait.step && !event.inJdk)
            .toList();
    boolean isRepeated =
        later.stream().anyMatch(event -> event.did(Op.CALL) && event.place == wait.place);
    Throwable thrown = failing.ending.thrown();
    for (int depth = 0; thrown != null && depth < MAX_CAUSES; depth++) {
      if (GIVING_UP.matcher(Text.describe(thrown)).find()
          || wait.task.timesCoroutines() && Site.isOfCoroutines(thrown.getClass().getName())
          || !isRepeated && comesFrom(thrown, wait.source())) {
        return true;
      }
      // A join has no result, so a later line asks whether the thread has ended.
      for (Event event : wait.op == Op.JOIN ? later : List.<Event>of()) {
        if (event.did(Op.INSPECT)
            && event.target == wait.target
            && comesFrom(thrown, event.place)) {
          return true;
        }
      }
      thrown = thrown.getCause();
    }
    return false;
  }

  /** An assertion may begin a line or two above its argument. */
  private static boolean comesFrom(Throwable thrown, Site place) {
    return Arrays.stream(thrown.getStackTrace())
        .filter(frame -> frame.getClassName().equals(place.className))
        .filter(frame -> frame.getMethodName().equals(place.method))
        .mapToInt(frame -> place.line - frame.getLineNumber())
        .anyMatch(above -> above >= 0 && above <= 2);
  }

  private static boolean isAtWork(Task task) {
    return !task.hasEnded()
        && !task.isEnabled()
        && !task.hasTimer()
        && task.op != Op.SELECT
        && task.op != Op.ACCEPT
        && !(task.target != null && task.target.object instanceof BlockingQueue<?>)
        && !SignalCauses.isIdleWorker(task)
        && !task.site.inCoroutines
        && task.stack != null
        && Arrays.stream(task.stack).anyMatch(Frames::isProgram);
  }

  public boolean isDeadlock() {
    return hung.ending.kind() == FailureKind.DEADLOCK
        || MutexCauses.find(hung.ending.suspended()) != null;
  }

  /** If so they may wait for each other, which says more than the order that has led there. */
  public boolean hasSeveralStuck() {
    return stuck.size() + hung.ending.suspended().size() > 1;
  }

  /** Adds to another cause what would be shown of a plain hang. */
  public Cause beside(Cause other) {
    List<String> hints = new ArrayList<>(other.hints());
    String place = wait.task.timesCoroutines() ? "" : Narrator.at(wait.source());
    hints.add("Without the timeout" + place + " the run hangs.");
    hints.addAll(coroutines());
    hints.addAll(SwallowedExceptions.of(hung.tasks, hung.names));
    return new Cause(other.name(), other.code(), hints, other.evidence(), other.orders());
  }

  /** Takes the cause that the other experiments have proven, if there is one. */
  public Cause cause(@Nullable Cause other) {
    List<String> hints = new ArrayList<>();
    List<Event> evidence = new ArrayList<>(other == null ? List.of(wait) : other.evidence());
    Cause ofLocks = isDeadlock() ? hung.cause : null;
    if (ofLocks != null && !ofLocks.hints().isEmpty()) {
      hints.addAll(ofLocks.hints());
      ofLocks.evidence().stream()
          .map(event -> failing.like(event, hung))
          .filter(Objects::nonNull)
          .forEach(evidence::add);
    } else {
      stuck.stream().limit(MAX_THREADS).map(this::describe).forEach(hints::add);
    }
    hints.addAll(0, coroutines());
    if (!wait.task.timesCoroutines()) {
      hints.add(
          failing.who(wait)
              + " gives up"
              + (stuck.isEmpty()
                  ? ", and no thread is left that would end its wait."
                  : " meanwhile."));
    }
    hints.addAll(SwallowedExceptions.of(hung.tasks, hung.names));
    hints.add(
        "Tried: without that timeout the run hangs"
            + (isDeadlock() || hung.tasks.stream().noneMatch(Task::hasTimer)
                ? " for ever."
                : ", for at least " + NoTimeout.FAR_LONGER + " times as long."));
    if (other != null) {
      hints.add("What leads to the hang: " + other.title() + ".");
      hints.addAll(other.hints());
    }
    return new Cause(
        "a timeout hides " + (ofLocks == null ? "a hang" : "a deadlock: " + ofLocks.name()),
        ofLocks == null ? "FF-T5" : ofLocks.code(),
        hints,
        evidence,
        other == null ? List.of() : other.orders());
  }

  private List<String> coroutines() {
    return hung.ending.suspended().stream()
        .limit(MAX_THREADS)
        .map(each -> Text.plain(each.describe()) + ".")
        .toList();
  }

  private String describe(Task task) {
    String state = new Diagnosis(hung.tasks).describe(task, hung.names::of);
    return hung.names.quoted(task) + " " + Text.plain(state) + calls(task) + ".";
  }

  /** The calls that the thread is in, from the inside out, with one for each class. */
  private static String calls(Task task) {
    StackTraceElement[] stack = task.stack == null ? new StackTraceElement[0] : task.stack;
    StringJoiner calls = new StringJoiner(", called by ", ", in ", "").setEmptyValue("");
    List<String> classes = new ArrayList<>();
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName().substring(frame.getClassName().lastIndexOf('.') + 1);
      if (Frames.isProgram(frame) && !classes.contains(type) && classes.size() < MAX_CALLS) {
        classes.add(type);
        calls.add(Text.plain(type + "." + frame.getMethodName() + " at " + Frames.place(frame)));
      }
    }
    return calls.toString();
  }
}
