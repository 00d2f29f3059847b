package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.experiment.NoSwitch;
import dev.serialize.internal.journal.Call;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.shrink.Reordering;
import dev.serialize.internal.shrink.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Reordering} in the program's terms: the two operations, and those of the same threads
 * that belong with them. The latecomer's are taken from the run that passes, because in the other
 * it may never get that far.
 */
public final class DecidingOrder {
  /** How far the search for the data behind a lock goes. */
  private static final int MAX_SECTION = 200;

  private static final int MAX_CALLBACK = 8;

  /** The most steps of a window that get stacks. */
  private static final int MAX_WINDOW = 2000;

  final RunHistory failing;
  final RunHistory passing;
  public final Reordering steps;

  /** In the passing run. */
  final Event late;

  /** In the failing run. */
  final Event rival;

  /** In the passing run: what the latecomer did earlier, and must not be parted from. Or null. */
  final @Nullable Event opening;

  /** In the failing run: what another thread did in between to the data of the opening. Or null. */
  final @Nullable Event intruder;

  private DecidingOrder(
      RunHistory failing,
      RunHistory passing,
      Reordering steps,
      List<Event> lates,
      List<Event> rivals) {
    this.failing = failing;
    this.passing = passing;
    this.steps = steps;
    late =
        lates.stream()
            .filter(event -> conflict(event, rivals) != null)
            .findFirst()
            .orElse(lates.get(0));
    rival = Objects.requireNonNullElse(conflict(late, rivals), rivals.get(0));
    List<Event> standstill =
        failing.events.stream()
            .dropWhile(event -> event.step < steps.standstill())
            .takeWhile(event -> event.task.id != late.task.id || event.kind != Event.Phase.DID)
            .filter(event -> event.task.id != late.task.id)
            .toList();
    opening = steps.opening() != null ? openingIn(steps.opening(), standstill) : earlierRead();
    intruder = opening == null ? null : conflict(opening, standstill);
  }

  /** Takes its two runs. Returns null if the journals have kept too little of them. */
  public static @Nullable DecidingOrder of(
      Reordering steps, RunHistory failing, RunHistory passing) {
    List<Event> lates = eventsOf(passing, steps.latecomer());
    List<Event> rivals = eventsOf(failing, steps.rival());
    return lates.isEmpty() || rivals.isEmpty()
        ? null
        : new DecidingOrder(failing, passing, steps, lates, rivals);
  }

  /**
   * Whether the late step has begun before the rival in the failing run, and only ends after it.
   */
  boolean isSplit() {
    Event begun = inFailing(late);
    List<Event> shown = evidence();
    return begun != null && shown.indexOf(begun) < shown.indexOf(rival);
  }

  /** Whether its two operations are on the same state, and so say by themselves why they matter. */
  public boolean isConflict() {
    return conflict(late, List.of(rival)) != null;
  }

  /** Whether the events of a step are among those that this class asks for their stacks. */
  public static boolean wantsStacks(Reordering steps, long step) {
    Step opening = steps.opening();
    long first =
        Math.max(
            opening == null ? steps.standstill() : opening.number(),
            steps.standstill() - MAX_WINDOW);
    return LongStream.of(opening == null ? first : opening.number(), steps.rival().number())
            .anyMatch(number -> Math.abs(step - number) < MAX_SECTION)
        || step > first - MAX_SECTION && step < steps.standstill() + MAX_SECTION;
  }

  /**
   * What a step has done, through to the unlock if it takes a lock. For a step inside the JDK, that
   * is the program's call; or, once a task has returned to its pool, an event that stands for that.
   */
  private static List<Event> eventsOf(RunHistory history, Step step) {
    if (step.isTick()) {
      return history.events.stream()
          .filter(event -> event.did(Op.TIMEOUT) && event.step == step.number() - 1)
          .limit(1)
          .toList();
    }
    List<Event> found = new ArrayList<>();
    Event earlier = null;
    int locks = 0;
    for (RunHistory.Line line : history.lines) {
      Event event = line.event();
      if (event.task.id != step.id()
          || event.kind != Event.Phase.DID
          || event.op == Op.TIMEOUT
          || event == history.thrown) {
        continue;
      } else if (event.step < step.number()) {
        earlier = event;
        continue;
      } else if (event.step > step.number() && locks <= 0 || found.size() == MAX_SECTION) {
        break;
      }
      found.add(event);
      locks +=
          event.op == Op.ENTER || event.op == Op.LOCK || event.op == Op.WAKE
              ? 1
              : event.op == Op.EXIT || event.op == Op.UNLOCK ? -1 : 0;
      if (event.beginsWait()) {
        break;
      }
    }
    if (found.size() > 1 && (found.get(0).op == Op.BEGIN || found.get(0).op == Op.SLEEP)) {
      found.remove(0);
    }
    if (!found.isEmpty() || earlier == null) {
      return found;
    } else if (!step.isInExecutor() || earlier.target == null || earlier.inJdk) {
      return List.of(earlier);
    }
    Event rest = new Event(Event.Phase.DID, earlier.task, Op.RESUME, null);
    rest.step = step.number();
    rest.job = earlier.job;
    return List.of(rest);
  }

  /** The first of the failing run's events whose order with one of the passing run's matters. */
  private @Nullable Event conflict(Event event, List<Event> others) {
    String location = location(passing, event);
    for (Event other : location.isEmpty() ? List.<Event>of() : others) {
      if ((event.writes() || other.writes() || !event.isAccess())
          && location.equals(location(failing, other))) {
        return other;
      }
    }
    return null;
  }

  /** Objects that both runs knew before they parted have the same names in both. */
  private static String location(RunHistory history, Event event) {
    boolean isSignal =
        event.beginsWait()
            || event.signals()
            || (event.did(Op.CALL) || event.did(Op.QUERY))
                && event.target != null
                && event.target.synchronizer != null
                && (!event.target.typeName().endsWith("Lock")
                    || event.place.subject.matches("(has|getWait|getQueue).*"));
    return isSignal
        ? history.narrator.target(event) + "!"
        : event.isAccess() ? history.narrator.location(event) : "";
  }

  /** Of what the latecomer did in that step, the last thing that the others have touched too. */
  private @Nullable Event openingIn(Step step, List<Event> standstill) {
    List<Event> own =
        eventsOf(passing, step).stream()
            .filter(event -> event.step < steps.standstill())
            // The user cannot close a window in the library of coroutines.
            .filter(event -> !event.isDispatching())
            .filter(event -> event.entry == Site.NONE || event.entry != late.entry)
            .toList();
    for (int i = own.size() - 1; i >= 0; i--) {
      if (conflict(own.get(i), standstill) != null) {
        return own.get(i);
      }
    }
    // The step may be a callback, in the middle of the call that the others have noticed.
    for (Event event : ownEventsBefore(step.number()).stream().limit(MAX_CALLBACK).toList()) {
      if (event.op == Op.CALL
          && !own.isEmpty()
          && event.call != null
          && own.get(0).call != null
          && own.get(0).call.below(event.call) != null
          && conflict(event, standstill) != null) {
        return event;
      }
    }
    // The step may only have made the arguments of the call in which the latecomer stands.
    if (late.whole != null && !own.isEmpty() && own.stream().allMatch(this::isPartOfLateCall)) {
      return late;
    }
    // A step that only lets another thread begin has no data to protect.
    Event last = own.isEmpty() ? null : own.get(0);
    return last == null
            || last.target == null && last.whole == null
            || own.stream()
                .anyMatch(event -> event.op == Op.START || event.op == Op.UNPARK || event.inJdk)
        ? null
        : last;
  }

  private boolean isPartOfLateCall(Event event) {
    return event == late
        || event.op == Op.WRITE
            && event.target != null
            && event.target.typeName().equals("Object[]")
            && event.place.toString().equals(late.place.toString());
  }

  /**
   * Across a sleep, no earlier stop helps. There an earlier read of the same data is the suspect.
   */
  private @Nullable Event earlierRead() {
    List<Event> own = ownEventsBefore(steps.latecomer().number());
    boolean hasSlept = steps.latecomer().site().subject.equals("sleep");
    for (Event event : own.subList(0, Math.min(own.size(), MAX_SECTION))) {
      hasSlept |= event.op == Op.SLEEP;
      if (hasSlept && event.isAt(late) && !event.writes()) {
        return event;
      }
    }
    return null;
  }

  /** Last first. */
  private List<Event> ownEventsBefore(long step) {
    List<Event> own = new ArrayList<>();
    for (RunHistory.Line line : passing.lines) {
      Event event = line.event();
      if (event.task == late.task && event.kind == Event.Phase.DID && event.step < step) {
        own.add(event);
      }
    }
    Collections.reverse(own);
    return own;
  }

  /** The steps that a remedy would have to keep together, or null if there are none. */
  public NoSwitch.@Nullable Window window() {
    Step first =
        opening == null
            ? null
            : steps.opening() != null ? steps.opening() : steps.ownStep(opening.step);
    if (first == null) {
      return null;
    }
    JdkObject object = opening == late ? object() : null;
    Step closing = steps.latecomer();
    return new NoSwitch.Window(
        first.site(),
        closing.site(),
        closing.taken() - first.taken(),
        steps.passesSince(first),
        steps.opening() == null,
        object == null ? "" : object.className);
  }

  /**
   * The JDK object inside which the latecomer stands, which may be behind the one that it calls.
   */
  @Nullable JdkObject object() {
    int stop =
        failing.last(
            event ->
                event.task.id == late.task.id
                    && event.kind == Event.Phase.PREEMPTED
                    && event.step < steps.standstill());
    JdkObject inner = stop < 0 ? null : failing.events.get(stop).whole;
    return inner != null || late.target == null ? inner : late.target.whole;
  }

  /** The same event in the failing run, where that has got so far. */
  @Nullable Event inFailing(@Nullable Event event) {
    return event == null ? null : failing.like(event, passing);
  }

  /** Tells one of the latecomer's events, with the values that it had in the failing run. */
  String deed(Event event) {
    Event same = inFailing(event);
    return same == null ? passing.deed(event) : failing.deed(same);
  }

  /** In the failing run, and in their order there. */
  List<Event> evidence() {
    return Stream.of(inFailing(opening), intruder, rival, inFailing(late))
        .filter(Objects::nonNull)
        .distinct()
        .sorted(
            Comparator.<Event>comparingLong(event -> event.step)
                .thenComparingInt(failing.events::indexOf))
        .toList();
  }

  /** The innermost call that the opening and the latecomer's operation are both in, or null. */
  @Nullable Call method() {
    Call call = opening == null ? null : opening.call;
    while (late.op == Op.RESUME && call != null && call.caller != null) {
      call = call.caller;
    }
    // Two calls from one line look alike, but what lies between them shows that they are two.
    for (Event event : opening == null ? List.<Event>of() : ownEventsBefore(late.step)) {
      call =
          event.step > requireNonNull(opening).step && event.call != null
              ? Call.common(call, event.call)
              : call;
    }
    return late.op == Op.RESUME ? call : Call.common(call, late.call);
  }

  public RunHistory failing() {
    return failing;
  }
}
