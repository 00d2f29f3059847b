package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Call;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Trait;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Words a cause that lies between two steps of one thread, where another thread has come in. */
public final class WindowCauses {
  private record Wording(String name, String code, String advice) {}

  private static final String ONE_STEP =
      "Make the two one step, for example under a lock that the other thread takes too.";

  private static final String APART = "a switch between two steps that belong together";

  private static final String TRIED = "Tried: with no switch ";

  private WindowCauses() {}

  /** The name of the method that has the order's window, or null if none is known. */
  public static @Nullable String methodOf(DecidingOrder order) {
    Call method = order.method();
    return method == null ? null : method.enclosingName().replaceFirst(".*\\.", "");
  }

  public static boolean isOne(Cause cause) {
    return cause.hints().stream().anyMatch(hint -> hint.startsWith(TRIED));
  }

  /**
   * Takes the windows that together have to be closed, and what the trial of that has shown. The
   * evidence is in the first one's failing run.
   */
  public static Cause of(List<DecidingOrder> windows, String trial) {
    DecidingOrder first = windows.get(0);
    Event opening = requireNonNull(first.opening);
    Wording wording = wordingOf(first, opening);
    List<String> hints = new ArrayList<>(story(first, opening));
    Event released = WindowLocks.released(first, opening);
    if (released != null) {
      hints.add(
          "It releases "
              + first.passing.narrator.target(released)
              + Narrator.at(released.source())
              + " between the two.");
    } else {
      hints.addAll(WindowLocks.inVain(first, opening));
    }
    if (!endsInEndlessWait(first)) {
      hints.addAll(OrderCauses.skippedSignal(first));
    }
    for (DecidingOrder other : windows.subList(1, windows.size())) {
      hints.add("The same can happen " + span(other, requireNonNull(other.opening)) + ".");
    }
    hints.add(wording.advice);
    hints.add(TRIED + (windows.size() == 1 ? "there, " : "in these places, ") + trial);
    Call method = first.method();
    return new Cause(
        wording.name + (method == null ? "" : " in " + method.enclosingName()),
        released != null && wording.code.equals("FF-T1") ? "EF-T4" : wording.code,
        hints,
        first.evidence(),
        OrderTable.of(first));
  }

  private static Wording wordingOf(DecidingOrder order, Event opening) {
    Event closing = order.late;
    if (opening == closing) {
      return insideOneCall(closing, order.object());
    } else if (closing.op == Op.FINAL_WRITE) {
      return new Wording(OrderCauses.ESCAPE, "FF-T1", OrderCauses.ESCAPE_ADVICE);
    } else if (endsInEndlessWait(order)) {
      return new Wording(
          "a missed signal",
          "EF-T5",
          "Test the condition and begin the wait under one lock, which the other thread holds while it changes the condition and signals.");
    } else if (comesAfterLastTest(order)) {
      return new Wording(
          "no signal follows a change",
          "FF-T5",
          "The other thread tests this before it changes, and then waits for ever. Make the change first, or wake that thread after it.");
    } else if (!opening.isAccess()
        || !closing.isAccess()
        || opening.entry != Site.NONE && opening.writes()) {
      return new Wording(APART, "FF-T1", ONE_STEP);
    } else if (opening.writes() && order.intruder != null && !order.intruder.writes()) {
      return new Wording(
          "half-done work is visible",
          "FF-T1",
          "Finish the work before other threads can see it, or hold a lock that they take too.");
    } else if (opening.writes() && closing.writes()) {
      return new Wording(APART, "FF-T1", ONE_STEP);
    } else if (!closing.writes()) {
      return new Wording("data changes between two steps", "FF-T1", ONE_STEP);
    }
    boolean counts =
        opening.isAt(closing)
            && opening.value instanceof Number
            && opening.result == null
            && !opening.writes()
            && !readsAgain(order, opening);
    return new Wording(counts ? "a lost update" : "check, then act", "FF-T1", ONE_STEP);
  }

  private static boolean readsAgain(DecidingOrder order, Event opening) {
    RunHistory history = order.passing;
    int last =
        history.last(
            history.events.indexOf(order.late),
            event -> event.task == opening.task && event.isAt(opening));
    return last >= 0 && history.events.get(last) != opening;
  }

  private static Wording insideOneCall(Event call, @Nullable JdkObject object) {
    if (call.place.trait == Trait.SEVERAL_SYSTEM_CALLS) {
      return new Wording(
          "a call that is not atomic",
          "FF-T1",
          "It makes several system calls, and another thread can see the files between them. Write to another file and move that into place with ATOMIC_MOVE, or hold one lock around both threads' calls.");
    }
    Class<?> known =
        call.target == null || call.target.object == null
            ? Object.class
            : call.target.object.getClass();
    while (known.getClassLoader() != null) {
      known = known.getSuperclass();
    }
    String type = Text.plain(object != null ? object.className : known.getSimpleName());
    if (object == null ? call.detail != Shadow.WHOLE : object.isThreadSafe) {
      return new Wording(
          "a call that is not atomic",
          "FF-T1",
          "Another thread can see this call on "
              + type
              + " half done. Hold one lock around both threads' calls.");
    }
    return new Wording(
        "two threads inside one " + type,
        "FF-T1",
        type
            + " is not thread-safe. "
            + (object == null || object.wrappers.isEmpty()
                ? "Guard every use of it with one lock, or give each thread its own."
                : "Its synchronized wrapper guards only single calls through that one wrapper: hold the wrapper's monitor to iterate, stream or copy."));
  }

  /** Whether the latecomer's operation is the one in which it then sleeps for ever. */
  private static boolean endsInEndlessWait(DecidingOrder order) {
    RunHistory history = order.failing;
    Event same = order.inFailing(order.late);
    return history.ending.kind() == FailureKind.DORMANCY
        && same != null
        && leadsToWait(history, same)
        && sleepsForEverAfter(history, same);
  }

  private static boolean sleepsForEverAfter(RunHistory history, Event last) {
    return history.ending.culprits().contains(last.task)
        && last.task.op != Op.JOIN
        && history.events.stream()
            .filter(event -> event.task == last.task && event.step > last.step)
            .noneMatch(
                event ->
                    event.did(Op.EXIT)
                        || event.did(Op.UNLOCK)
                        || event.did(Op.JOIN)
                        || event.did(Op.WAKE)
                        || event.did(Op.PARK));
  }

  /** Whether the latecomer writes what the rival has read last, before it sleeps for ever. */
  private static boolean comesAfterLastTest(DecidingOrder order) {
    RunHistory history = order.failing;
    Event test = order.rival;
    Event change = order.inFailing(order.late);
    return history.ending.kind() == FailureKind.DORMANCY
        && change != null
        && change.isAt(test)
        && change.writes()
        && !test.writes()
        && sleepsForEverAfter(history, test);
  }

  /**
   * Whether an operation is the thread's last wait, or leads up to it without changing any data.
   */
  private static boolean leadsToWait(RunHistory history, Event event) {
    int wait = history.last(each -> each.task == event.task && each.kind == Event.Phase.WAITING);
    return !event.writes()
        || event.callsLock("")
        || wait >= 0 && history.events.get(wait).place.key == event.place.key;
  }

  private static List<String> story(DecidingOrder order, Event opening) {
    List<String> hints = new ArrayList<>();
    String who = order.passing.name(order.late);
    if (opening == order.late) {
      hints.add(
          who
              + " is in the middle of its "
              + OrderTable.noun(opening)
              + " on "
              + order.passing.narrator.object(opening)
              + Narrator.at(opening.source())
              + ", when "
              + order.failing.tell(order.rival)
              + ".");
      return hints;
    }
    hints.add(who + " " + order.deed(opening) + ". Later it " + order.deed(order.late) + ".");
    Event between = order.intruder != null ? order.intruder : order.rival;
    hints.add("In between, " + order.failing.tell(between) + ".");
    if (between != order.rival && endsInEndlessWait(order)) {
      hints.add(
          "No signal follows, since nobody waits yet when "
              + order.failing.tell(order.rival)
              + ".");
    }
    Call method = order.method();
    if (method != null && (opening.call != method || order.late.call != method)) {
      hints.add(0, "Another thread can run " + span(order, opening) + ".");
    }
    return hints;
  }

  /** Returns "in Bank.pay, between balance() at Bank.java:7 and take() at Bank.java:8". */
  private static String span(DecidingOrder order, Event opening) {
    Call method = order.method();
    String in = method == null ? "" : "in " + method.name() + ", ";
    return opening == order.late
        ? in + "inside " + end(opening, method)
        : in + "between " + end(opening, method) + " and " + end(order.late, method);
  }

  /** An event as the given method sees it. */
  private static String end(Event event, @Nullable Call method) {
    Call callee = event.call == null || method == null ? null : event.call.below(method);
    String noun =
        callee == null
            ? OrderTable.noun(event)
            : callee.method.contains("$") ? "call" : Text.plain(callee.method) + "()";
    return (noun.endsWith("()") ? "" : "the ")
        + noun
        + Narrator.at(callee == null ? event.source() : callee.from);
  }
}
