package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Frames;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why a waiting thread is never woken. Advice is given only once a wake-up has been tried. */
public final class SignalCauses {
  private static final int MAX_WAITERS = 20;
  private static final String NEVER = "a signal is never sent";
  private static final String MISSED = "a missed signal";

  /** A waiter for which a signal went astray explains more than one that nobody thought of. */
  private enum Rank {
    UNEXPLAINED,
    TOO_LATE,
    PASSED_OVER
  }

  /** What the run shows of one waiter, and the advice if to wake it helps. */
  private record Story(
      Rank rank,
      String name,
      List<String> facts,
      String advice,
      List<Event> evidence,
      Task waiter) {}

  private final RunHistory history;
  private final @Nullable Story best;
  private final @Nullable Cause proven;

  public SignalCauses(RunHistory history) {
    this.history = history;
    Cause cycle = MutexCauses.find(history.ending.suspended());
    proven = cycle != null ? cycle : PermitCauses.find(history);
    best =
        history.ending.culprits().stream()
            .limit(MAX_WAITERS)
            .map(this::of)
            .filter(Objects::nonNull)
            .reduce((one, other) -> other.rank.compareTo(one.rank) > 0 ? other : one)
            .orElse(null);
  }

  /** Where the thread waits that a signal should have woken; null if no run shows such a thread. */
  public @Nullable Site suspect() {
    return best == null || best.advice.isEmpty() ? null : best.waiter.programSite;
  }

  /** Whether the end of the run shows the cause, so that any order has only led up to it. */
  public boolean isProven() {
    return proven != null;
  }

  /** Whether the condition changed while the thread was already waiting. */
  public boolean wasPassedOver() {
    return best != null && best.rank == Rank.PASSED_OVER;
  }

  /** Takes what the trial of a wake-up has shown, or the empty string if it has not helped. */
  public Cause find(String trial) {
    if (history.ending.culprits().stream().allMatch(SignalCauses::isIdleWorker)) {
      return new Cause("an executor is never shut down", "FF-T5", List.of(), List.of());
    } else if (proven != null) {
      return proven;
    } else if (best == null) {
      return Objects.requireNonNullElse(
          FaultCauses.hang(history), new Cause(NEVER, "FF-T5", List.of(), List.of()));
    }
    List<String> hints = new ArrayList<>(best.facts);
    if (best.rank == Rank.UNEXPLAINED) {
      hints.addAll(clearedInterrupt(best.waiter));
    }
    if (!trial.isEmpty()) {
      hints.add(best.advice);
      hints.add("Tried: if that thread is woken in the end, " + trial);
    }
    return new Cause(best.name, best.name.equals(MISSED) ? "EF-T5" : "FF-T5", hints, best.evidence);
  }

  /** The interrupt may have been meant to stop the thread. The run cannot prove that. */
  private List<String> clearedInterrupt(Task waiter) {
    int index =
        history.last(
            event ->
                event.did(Op.INTERRUPT)
                    && event.task != waiter
                    && event.target != null
                    && event.target.task == waiter);
    return index < 0 || waiter.isInterrupted()
        ? List.of()
        : List.of(
            history.tell(history.events.get(index))
                + ". That thread clears the interrupt, as catching InterruptedException does, and waits again.");
  }

  static boolean isIdleWorker(Task task) {
    return task.isIdleDispatcher()
        || isIn(task, "java.util.concurrent.ThreadPoolExecutor", "getTask")
        || isIn(task, "java.util.TimerThread", "mainLoop") && task.op == Op.WAKE
        || isIn(task, "sun.nio.ch.EPollPort$EventHandlerTask", "run")
            && Arrays.stream(requireNonNull(task.stack)).noneMatch(Frames::isProgram);
  }

  private static boolean isIn(Task task, String type, String method) {
    return task.stack != null
        && Arrays.stream(task.stack)
            .anyMatch(
                frame -> frame.getClassName().equals(type) && frame.getMethodName().equals(method));
  }

  private @Nullable Story of(Task waiter) {
    int stop = history.last(event -> event.task == waiter && event.kind == Event.Phase.WAITING);
    Event wait = stop < 0 ? null : history.events.get(stop);
    if (wait == null
        || wait.target == null
        || wait.op == Op.JOIN
        || wait.op.isNetwork()
        || waiter.site.inCoroutines
        || isIdleWorker(waiter)) {
      return null;
    }
    String object = history.names.of(wait.target);
    if (isIn(waiter, "java.util.concurrent.ThreadPoolExecutor", "runWorker")
        && wait.target.object instanceof Future) {
      return story(
          Rank.TOO_LATE,
          "a pool's thread waits for a task",
          history.who(wait)
              + " waits for "
              + object
              + ". If that task is queued in the same pool, no thread is left to run it.",
          "",
          wait);
    }
    int begin = history.last(stop, event -> event.task == waiter && event.kind == Event.Phase.DID);
    boolean isOwnWait = begin >= 0 && history.events.get(begin).beginsWait();
    List<Event> tests = isOwnWait ? history.testsBefore(begin) : List.of();
    Story story = passedOver(wait, stop);
    story =
        story != null
            ? story
            : isOwnWait ? unsignalled(wait, stop, tests) : unsignalledQueue(wait, stop);
    if (story == null && !waiter.isDormant()) {
      // The monitor explorer shows that a thread slept for no reason by waking it in the end.
      return story(
          Rank.PASSED_OVER,
          "a waiter sleeps although it would go on",
          history.who(wait)
              + " went on when it was woken. Either a notification is missing, or the wait is in no loop that tests its condition again.",
          "",
          wait);
    }
    return story != null
        ? story
        : isOwnWait ? tooLate(wait, stop, tests) : story(Rank.UNEXPLAINED, NEVER, "", "", wait);
  }

  /** The last notify during this wait woke someone else. */
  private @Nullable Story passedOver(Event wait, int stop) {
    int index =
        history.last(
            event ->
                event.did(Op.NOTIFY)
                    && event.target == wait.target
                    && event.other != null
                    && event.other != wait.task);
    if (index <= stop) {
      return null;
    }
    Event wrong = history.events.get(index);
    return story(
        Rank.PASSED_OVER,
        "notify woke another thread",
        "notify"
            + Narrator.at(wrong.place)
            + " woke "
            + history.names.quoted(requireNonNull(wrong.other))
            + " and left "
            + history.who(wait)
            + " waiting.",
        "notifyAll wakes them all.",
        wait,
        wrong);
  }

  /** Another thread changed what the waiter had tested. */
  private @Nullable Story unsignalled(Event wait, int stop, List<Event> tests) {
    for (Event test : tests) {
      int index =
          history.last(event -> event.task != wait.task && event.writes() && event.isAt(test));
      Event change = index > stop ? history.events.get(index) : null;
      if (change != null && (change.value == null || !change.value.equals(test.value))) {
        return changed(
            wait,
            history.name(test)
                + " last tested "
                + history.narrator.tested(test)
                + Narrator.at(test.place)
                + ", and began to wait"
                + Narrator.at(wait.place)
                + ".",
            change,
            "",
            test);
      }
    }
    return null;
  }

  /** The same for one of the JDK's queues, whose condition is its size. */
  private @Nullable Story unsignalledQueue(Event wait, int stop) {
    Event change = null;
    Object size = wait.size;
    for (Event event : history.events.subList(stop, history.events.size())) {
      if (size != null
          && event.did(Op.CALL)
          && event.target == wait.target
          && event.size != null
          && !event.size.equals(size)) {
        change = event;
        size = event.size;
      }
    }
    return change == null || Objects.equals(size, wait.size)
        ? null
        : changed(
            wait,
            history.who(wait)
                + " found the size of "
                + history.narrator.target(wait)
                + " to be "
                + wait.size
                + ", and began to wait in "
                + Text.plain(wait.place.subject)
                + "()"
                + ".",
            change,
            " That leaves the size at " + size + ".",
            wait);
  }

  private Story changed(Event wait, String test, Event change, String effect, Event tested) {
    int later = history.last(event -> event.signals() && event.task == change.task && !event.inJdk);
    Event signal = later > history.events.indexOf(change) ? history.events.get(later) : null;
    boolean inJdk = !effect.isEmpty();
    String method =
        inJdk
            ? Text.plain(requireNonNull(change.target).typeName() + "." + change.place.subject)
            : change.call == null ? "" : change.call.enclosingName();
    return new Story(
        Rank.PASSED_OVER,
        "no signal follows a change" + (method.isEmpty() ? "" : " in " + method),
        List.of(
            test,
            "Then " + history.tell(change) + "." + effect,
            signal == null
                ? "No signal follows."
                : "Its "
                    + OrderTable.noun(signal)
                    + Narrator.at(signal.place)
                    + " does not reach the waiter."),
        inJdk
            ? "The JDK's " + method + " does not wake the waiter here."
            : "Signal the waiter after that change.",
        Stream.of(tested, wait, change, signal).filter(Objects::nonNull).distinct().toList(),
        wait.task);
  }

  /** Nothing has happened since the wait began. */
  private Story tooLate(Event wait, int stop, List<Event> tests) {
    String tested =
        tests.isEmpty()
            ? ""
            : history.name(wait)
                + " last tested "
                + history.narrator.tested(tests.get(0))
                + Narrator.at(tests.get(0).place)
                + ". ";
    int index = history.last(event -> event.signals() && event.target == wait.target);
    if (index < 0) {
      int elsewhere = history.last(event -> event.signals() && !event.inJdk);
      String never =
          history.journal.dropped() > 0
              ? ""
              : "No thread ever signalled " + history.narrator.target(wait) + ".";
      Event other = elsewhere < 0 || never.isEmpty() ? null : history.events.get(elsewhere);
      return other == null
          ? story(Rank.UNEXPLAINED, NEVER, tested + never, "", wait)
          : story(
              Rank.UNEXPLAINED,
              NEVER,
              tested
                  + never
                  + " The "
                  + OrderTable.noun(other)
                  + Narrator.at(other.place)
                  + " was on "
                  + history.narrator.target(other)
                  + ".",
              "",
              wait,
              other);
    }
    Event signal = history.events.get(index);
    String call = OrderTable.noun(signal) + Narrator.at(signal.place);
    if (index > stop
        || history.last(
                stop,
                event ->
                    event.task == wait.task
                        && (event.did(Op.WAKE) || event.did(Op.PARK))
                        && event.target == wait.target)
            > index) {
      return story(
          Rank.UNEXPLAINED,
          NEVER,
          tested + "No signal reached it after the " + call + ".",
          "",
          wait,
          signal);
    }
    boolean isBlind = tests.isEmpty() && history.journal.missesNoAccess();
    return story(
        isBlind ? Rank.TOO_LATE : Rank.UNEXPLAINED,
        isBlind ? MISSED : NEVER,
        tested
            + "The "
            + call
            + " came before the wait"
            + Narrator.at(wait.place)
            + ", and none came after it.",
        isBlind
            ? "Keep the condition in a field. Test it in a loop around the wait, with the lock held."
            : "",
        wait,
        signal);
  }

  private static Story story(
      Rank rank, String name, String fact, String advice, Event... evidence) {
    return new Story(
        rank,
        name,
        fact.isEmpty() ? List.of() : List.of(fact.strip()),
        advice,
        List.of(evidence),
        evidence[0].task);
  }
}
