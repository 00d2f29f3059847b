package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Words the causes that are about which of two threads comes first, and about time. */
public final class OrderCauses {
  public static final String NOT_KNOWN = "not known";
  static final String ESCAPE = "an object escapes from its constructor";
  static final String ESCAPE_ADVICE =
      "Let no other thread have the object before its constructor has returned.";

  private static final String UNORDERED = "nothing orders two steps";
  private static final String UNORDERED_ADVICE =
      "Make the first wait for the second, or make the code right in both orders.";

  private static final Set<String> WAKES = Set.of("countDown", "release", "complete");

  private OrderCauses() {}

  /** The sleep or timed wait that ended just before the rival's operation, or null. */
  public static @Nullable Event expiredWait(DecidingOrder order) {
    RunHistory history = order.failing;
    Task rival = order.rival.task;
    int timeout =
        history.last(
            history.events.indexOf(order.rival) + 1,
            event ->
                event.task == rival
                    && (event.did(Op.TIMEOUT) || event.kind == Event.Phase.WAITING));
    return history.waitEndedBy(timeout);
  }

  /**
   * Only a wait in the user's own code gets advice: a library's timer may be just what it seems.
   */
  public static Cause timing(DecidingOrder order, Event wait, String trial) {
    List<String> hints = new ArrayList<>();
    hints.add(
        "The "
            + (wait.op == Op.SLEEP ? "sleep" : "timed wait")
            + " of "
            + order.failing.who(wait)
            + " runs out before "
            + order.passing.name(order.late)
            + " "
            + order.deed(order.late)
            + ".");
    if (wait.place.own) {
      hints.add("Wait for the event itself, with a join, a latch or a future.");
    }
    hints.add("Tried: with no thread held up, " + trial);
    List<Event> evidence = new ArrayList<>(order.evidence());
    evidence.add(0, wait);
    return new Cause(
        wait.place.own ? "a reliance on timing" : "a timer runs out first",
        "EF-T5",
        hints,
        evidence,
        OrderTable.of(order));
  }

  /** The last delay of a thread before it read the clock, or null. */
  public static @Nullable Event delay(RunHistory history) {
    int index = history.last(event -> event.did(Op.DELAY));
    return index < 0 ? null : history.events.get(index);
  }

  public static Cause delay(RunHistory history, Event delay, String trial) {
    return new Cause(
        "time passes between two steps",
        "EF-T5",
        List.of(
            history.who(delay)
                + " is held up for "
                + Narrator.time(delay.detail)
                + " before it reads the clock, as any thread can be on a busy machine.",
            "Tried: with no thread held up, " + trial),
        List.of(delay));
  }

  /** The last time that the collector cleared a reference of its own accord, or null. */
  public static @Nullable Event collection(RunHistory history) {
    int index = history.last(event -> event.did(Op.COLLECT));
    return index < 0 ? null : history.events.get(index);
  }

  public static Cause collection(RunHistory history, Event cleared, String trial) {
    return new Cause(
        "a weak reference is cleared",
        "",
        List.of(
            history.who(cleared)
                + " finds that the collector has cleared a weak reference, as it can at any moment once nothing else refers to the object.",
            "Keep the object in a variable or a field for as long as you need it.",
            "Tried: with no collection, " + trial),
        List.of(cleared));
  }

  /** Takes what the trial of runs with no such wake-up has shown. */
  public static Cause spurious(RunHistory history, String trial) {
    Site place = history.journal.spuriousPlace();
    int wait = history.last(event -> event.place == place && event.kind == Event.Phase.DID);
    return new Cause(
        "a spurious wake-up",
        "EF-T5",
        List.of(
            "The wait" + Narrator.at(place) + " returns with no signal, as any wait may.",
            "Wait in a while loop that tests the condition again.",
            "Tried: with no spurious wake-up, " + trial),
        wait < 0 ? List.of() : List.of(history.events.get(wait)));
  }

  public static Cause unordered(DecidingOrder order, String trial) {
    String rival = order.failing.name(order.rival);
    boolean escapes = order.late.op == Op.FINAL_WRITE;
    return new Cause(
        escapes ? ESCAPE : UNORDERED,
        escapes ? "FF-T1" : "",
        List.of(
            order.failing.tell(order.rival)
                + ", before "
                + order.passing.name(order.late)
                + " "
                + (order.isSplit() ? "has finished the step in which it " : "")
                + order.deed(order.late)
                + ".",
            escapes ? ESCAPE_ADVICE : UNORDERED_ADVICE,
            triedLast(rival, trial)),
        order.evidence(),
        OrderTable.of(order));
  }

  private static String triedLast(String thread, String trial) {
    return "Tried: if " + thread + " lets the other threads go first there, " + trial;
  }

  /** For an order that only the failing run shows, and no pair of runs. */
  public static Cause unordered(RunHistory history, SuspectOrder order, String trial) {
    return new Cause(
        UNORDERED,
        "",
        List.of(
            history.tell(order.first()) + ", before " + history.tell(order.second()) + ".",
            UNORDERED_ADVICE,
            triedLast(history.name(order.first()), trial)),
        List.of(order.first(), order.second()));
  }

  /** No remedy has held. What the run shows by itself stays, with a word on the experiments. */
  public static Cause notKnown(RunHistory history, String why) {
    Cause seen = history.cause != null ? history.cause : new Cause("", "", List.of(), List.of());
    List<String> hints = new ArrayList<>(seen.hints());
    hints.add(why);
    return new Cause(
        seen.name().isEmpty() ? NOT_KNOWN : seen.name(), seen.code(), hints, seen.evidence());
  }

  /** The same where an order is known to decide. */
  public static Cause notKnown(DecidingOrder order, String why) {
    Cause seen = notKnown(order.failing, why);
    return new Cause(
        seen.name(), seen.code(), seen.hints(), order.evidence(), OrderTable.of(order));
  }

  /** For threads that wait for ever: a sentence on the signal that only the passing run has. */
  static List<String> skippedSignal(DecidingOrder order) {
    RunHistory failing = order.failing;
    RunHistory passing = order.passing;
    if (failing.ending.kind() != FailureKind.DORMANCY) {
      return List.of();
    }
    Set<String> awaited = new HashSet<>();
    for (Task waiter : failing.ending.culprits()) {
      if (waiter.target != null && waiter.op != Op.JOIN && !SignalCauses.isIdleWorker(waiter)) {
        awaited.add(failing.names.of(waiter.target));
      }
    }
    return passing.events.stream()
        .filter(
            event -> event.step >= order.steps.standstill() && !event.inJdk && event.target != null)
        .filter(
            event -> event.signals() || event.did(Op.CALL) && WAKES.contains(event.place.subject))
        .filter(event -> awaited.contains(passing.narrator.target(event)))
        .filter(event -> order.inFailing(event) == null)
        .limit(1)
        .map(
            event ->
                "In the run that passes, "
                    + passing.tell(event)
                    + ". In this run it does not get there.")
        .toList();
  }

  /** Adds the order to a cause that does not rest on it. */
  public static Cause beside(Cause cause, DecidingOrder order) {
    List<String> hints = new ArrayList<>(cause.hints());
    if (!cause.isTried()) {
      hints.addAll(skippedSignal(order));
    }
    return new Cause(cause.name(), cause.code(), hints, cause.evidence(), OrderTable.of(order));
  }
}
