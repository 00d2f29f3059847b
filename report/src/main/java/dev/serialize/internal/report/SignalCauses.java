package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Task;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Why a waiting thread is never woken. */
final class SignalCauses {
  private static final int MAX_WAITERS = 20;
  private static final String NEVER = "a signal is never sent";

  private final RunHistory history;

  SignalCauses(RunHistory history) {
    this.history = history;
  }

  Cause find() {
    List<Task> waiters = history.ending.culprits();
    if (waiters.stream().allMatch(SignalCauses::isIdleWorker)) {
      return new Cause("an executor is never shut down", "FF-T5", List.of(), List.of());
    }
    Cause found = null;
    for (Task waiter : waiters.subList(0, Math.min(MAX_WAITERS, waiters.size()))) {
      Cause cause = of(waiter);
      if (cause != null && (found == null || rank(cause) > rank(found))) {
        found = cause;
      }
    }
    return found != null ? found : new Cause(NEVER, "FF-T5", List.of(), List.of());
  }

  /** A waiter for which a signal went astray explains more than one that nobody thought of. */
  private static int rank(Cause cause) {
    return cause.name().equals(NEVER) ? 0 : cause.code().equals("EF-T5") ? 1 : 2;
  }

  static boolean isIdleWorker(Task task) {
    return isIn(task, "java.util.concurrent.ThreadPoolExecutor", "getTask")
        || isIn(task, "java.util.TimerThread", "mainLoop") && task.op == Op.WAKE;
  }

  private static boolean isIn(Task task, String type, String method) {
    return task.stack != null
        && Arrays.stream(task.stack)
            .anyMatch(
                frame -> frame.getClassName().equals(type) && frame.getMethodName().equals(method));
  }

  private @Nullable Cause of(Task waiter) {
    int stop = history.last(event -> event.task == waiter);
    if (stop >= 0 && !waiter.isDormant()) {
      return ofWokenSleeper(waiter);
    }
    if (stop < 0 || waiter.target == null || isIdleWorker(waiter)) {
      return null;
    }
    Event wait = history.events.get(stop);
    String object = history.names.of(waiter.target);
    if (waiter.op == Op.WAKE) {
      return ofMonitor(wait, stop, object);
    }
    if (isIn(waiter, "java.util.concurrent.ThreadPoolExecutor", "runWorker")
        && waiter.target.object instanceof java.util.concurrent.Future) {
      return cause(
          "a pool's thread waits for a task",
          "FF-T5",
          history.who(wait)
              + " waits for "
              + object
              + ". If that task is queued in the same pool, no thread is left to run it.",
          wait);
    }
    boolean awaits =
        wait.place.subject.startsWith("await") && waiter.target.typeName().endsWith("Lock");
    int signal = history.last(event -> event.target == waiter.target && event.callsLock("signal"));
    if (awaits && signal >= 0 && signal < stop) {
      Event early = history.events.get(signal);
      return cause(
          "missed signal",
          "EF-T5",
          "the last "
              + early.place.subject
              + " on a condition of "
              + object
              + Narrator.at(early.place)
              + " came before the await"
              + Narrator.at(wait.place)
              + ".",
          early,
          wait);
    }
    return cause(NEVER, "FF-T5", "", wait);
  }

  /** The monitor explorer shows that a thread slept for no reason by waking it in the end. */
  private @Nullable Cause ofWokenSleeper(Task waiter) {
    int stop = history.last(event -> event.task == waiter && event.kind == Event.Kind.WAITING);
    if (stop < 0) {
      return null;
    }
    Event wait = history.events.get(stop);
    Cause passedOver = passedOver(wait, stop);
    return passedOver != null
        ? passedOver
        : cause(
            "a waiter sleeps although it would go on",
            "FF-T5",
            history.who(wait)
                + " went on when it was woken. Either a notification is missing, or the wait is in no"
                + " loop that tests its condition again.",
            wait);
  }

  /** The last notify during this wait that woke someone else, if there is one. */
  private @Nullable Cause passedOver(Event wait, int stop) {
    int index =
        history.last(
            event -> event.did(Op.NOTIFY) && event.target == wait.target && event.other != null);
    if (index <= stop) {
      return null;
    }
    Event wrong = history.events.get(index);
    return cause(
        "notify woke another thread",
        "FF-T5",
        "notify"
            + Narrator.at(wrong.place)
            + " woke "
            + names(wrong)
            + " and left "
            + history.who(wait)
            + " waiting. notifyAll wakes them all.",
        wait,
        wrong);
  }

  private Cause ofMonitor(Event wait, int stop, String object) {
    Predicate<Event> notifies = event -> event.did(Op.NOTIFY) || event.did(Op.NOTIFY_ALL);
    int index = history.last(notifies.and(event -> event.target == wait.target));
    if (index < 0) {
      int elsewhere = history.last(notifies.and(event -> !event.inJdk));
      if (history.journal.dropped() > 0) {
        return cause(NEVER, "FF-T5", "", wait);
      }
      String hint = "no thread ever notified " + object + ".";
      if (elsewhere < 0) {
        return cause(NEVER, "FF-T5", hint, wait);
      }
      Event other = history.events.get(elsewhere);
      hint +=
          " The notify"
              + Narrator.at(other.place)
              + " was on "
              + history.narrator.target(other)
              + ".";
      return cause(NEVER, "FF-T5", hint, other, wait);
    }
    Event notify = history.events.get(index);
    String call = (notify.op == Op.NOTIFY ? "notify" : "notifyAll") + Narrator.at(notify.place);
    Cause passedOver = passedOver(wait, stop);
    if (passedOver != null) {
      return passedOver;
    }
    int woke =
        history.last(
            stop,
            event -> event.task == wait.task && event.did(Op.WAKE) && event.target == wait.target);
    if (woke > index) {
      return cause(
          NEVER,
          "FF-T5",
          history.who(wait) + " woke after the " + call + " and waited again. No notify followed.",
          notify,
          wait);
    }
    return cause(
        "missed signal",
        "EF-T5",
        call
            + " came before the wait"
            + Narrator.at(wait.place)
            + ", and none came after it."
            + " Test the condition in a loop around the wait, with the lock held.",
        notify,
        wait);
  }

  private String names(Event notify) {
    return history.names.quoted(requireNonNull(notify.other));
  }

  private static Cause cause(String name, String code, String hint, Event... evidence) {
    return new Cause(name, code, hint.isEmpty() ? List.of() : List.of(hint), List.of(evidence));
  }
}
