package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What may have led to an exception or a wrong state. The run proves that each pattern occurred,
 * but not that it is to blame, so these causes are called likely.
 */
final class DataCauses {
  /** How many events back the patterns are looked for. */
  private static final int REACH = 3000;

  private final RunHistory history;
  private final List<Event> events;
  private final Narrator narrator;
  private final Task failed;
  private final int first;

  DataCauses(RunHistory history) {
    this.history = history;
    events = history.events;
    narrator = history.narrator;
    failed = history.ending.culprits().get(0);
    first = Math.max(0, events.size() - REACH);
  }

  @Nullable Cause find() {
    Cause cause = JdkCauses.find(history);
    if (cause == null && history.journal.missesNoAccess()) {
      cause = unchecked();
      cause = cause != null ? cause : interference();
    }
    cause = cause != null ? cause : timing();
    boolean preempted = history.journal.preemptions() > 0;
    return cause == null && preempted && history.journal.missesNoAccess() ? order() : cause;
  }

  /** The detector has proved it, and its message says all; this only marks the two accesses. */
  Cause race() {
    int last = events.size() - 1;
    Event second = events.get(last);
    int rival =
        history.last(
            last,
            e ->
                e.task != second.task
                    && isSameLocation(e, second)
                    && (e.writes() || second.writes()));
    return new Cause(
        "interference, by access without a common lock",
        "FF-T1",
        List.of(),
        rival < 0 ? List.of() : List.of(events.get(rival), second));
  }

  /** The failed thread tested something, waited, and went on without that test. */
  private @Nullable Cause unchecked() {
    int wait =
        history.last(e -> e.task == failed && (e.did(Op.WAIT) && !e.inJdk || e.callsLock("await")));
    if (wait < 0) {
      return null;
    }
    List<Event> tests = new ArrayList<>();
    for (int i = wait - 1; i >= first; i--) {
      Event event = events.get(i);
      if (event.task == failed && event.kind == Event.Kind.DID) {
        if (!event.isAccess()) {
          break;
        }
        tests.add(event);
      }
    }
    Event test = tests.stream().filter(event -> !event.writes()).findFirst().orElse(null);
    List<Event> after = events.subList(wait, events.size());
    if (test == null
        || after.stream()
            .anyMatch(
                e ->
                    e.task == failed
                        && e.isAccess()
                        && tests.stream().anyMatch(t -> !t.writes() && t.place == e.place))) {
      return null;
    }
    Event waited = events.get(wait);
    return new Cause(
        "likely a wait that is not in a loop",
        "FF-T3",
        List.of(
            history.who(test)
                + " tested "
                + narrator.location(test)
                + " before its wait"
                + Narrator.at(waited.place)
                + ", and did not repeat that test when it woke. Wait in a while loop."),
        List.of(test, waited));
  }

  /** Another thread's access came between two of one thread's, which no serial order explains. */
  private @Nullable Cause interference() {
    Cause found = null;
    int best = 0;
    for (int last = events.size() - 1; last >= first; last--) {
      Event second = events.get(last);
      int start = isShared(second) ? previous(last) : -1;
      for (int i = start + 1; start >= 0 && i < last; i++) {
        Event between = events.get(i);
        Event before = events.get(start);
        if (between.task == second.task || !isSameLocation(between, second)) {
          continue;
        }
        boolean lost = !before.writes() && between.writes() && second.writes();
        boolean torn =
            before.writes()
                && second.writes()
                && !between.writes()
                && between.task == failed
                && before.place != second.place;
        boolean changed =
            !before.writes()
                && between.writes()
                && !second.writes()
                && second.task == failed
                && before.place != second.place;
        int rank = lost ? 2 : torn || changed ? 1 : 0;
        if (rank > best) {
          best = rank;
          found = interference(start, between, last, lost);
        }
      }
    }
    return found;
  }

  private static boolean isShared(Event event) {
    return event.isAccess()
        && !(requireNonNull(event.target).object instanceof java.io.PrintStream);
  }

  /** The same thread's previous access to the location, unless it has waited for others since. */
  private int previous(int index) {
    Event access = events.get(index);
    for (int i = index - 1; i >= first; i--) {
      Event event = events.get(i);
      if (event.task == access.task) {
        if (isSameLocation(event, access)) {
          return i;
        }
        if (event.kind == Event.Kind.WAITING
            || event.kind == Event.Kind.YIELDED
            || event.did(Op.JOIN)) {
          break;
        }
      }
    }
    return -1;
  }

  private static boolean isSameLocation(Event a, Event b) {
    return a.isAccess() && b.isAccess() && a.target == b.target && a.detail == b.detail;
  }

  private Cause interference(int start, Event between, int end, boolean lost) {
    Event before = events.get(start);
    Event after = events.get(end);
    // The same lock was given up and taken again in between.
    List<Event> own =
        events.subList(start, end).stream().filter(event -> event.task == after.task).toList();
    Event released =
        own.stream()
            .filter(event -> !event.inJdk && (event.did(Op.EXIT) || event.did(Op.UNLOCK)))
            .filter(
                event ->
                    own.subList(own.indexOf(event), own.size()).stream()
                        .anyMatch(
                            e -> e.target == event.target && (e.did(Op.ENTER) || e.did(Op.LOCK))))
            .findFirst()
            .orElse(null);
    boolean field = after.op != Op.CALL && after.detail != Shadow.WHOLE;
    return new Cause(
        "likely interference: "
            + (!lost
                ? between.writes()
                    ? "data changed between two reads"
                    : "a thread saw another's work half done"
                : field ? "a lost update" : "check, then act"),
        released == null ? "FF-T1" : "EF-T4",
        List.of(
            history.who(before)
                + " "
                + narrator.tell(before)
                + ". Then "
                + history.who(between)
                + " "
                + narrator.tell(between)
                + ", before "
                + history.who(after)
                + " "
                + narrator.tell(after)
                + ".",
            released == null
                ? "No common lock keeps the other thread out between the two."
                    + notThreadSafe(after)
                : "It released "
                    + narrator.target(released)
                    + Narrator.at(released.place)
                    + " in between."),
        List.of(before, between, after));
  }

  private static String notThreadSafe(Event call) {
    return call.detail == Shadow.WHOLE
        ? " " + Text.plain(requireNonNull(call.target).typeName()) + " is not thread-safe."
        : "";
  }

  /** A sleep or a timeout ended while another thread still had work to do. */
  private @Nullable Cause timing() {
    int tick = history.last(event -> event.did(Op.TICK) && event.other != null);
    if (tick < 0 || tick + 1 == events.size() || !events.get(tick + 1).did(Op.TIMEOUT)) {
      return null;
    }
    Event timeout = events.get(tick + 1);
    int stop = history.last(tick, event -> event.task == timeout.task);
    if (stop < 0 || events.get(stop).kind != Event.Kind.WAITING) {
      return null;
    }
    Event wait = events.get(stop);
    return new Cause(
        "likely a reliance on timing",
        "EF-T5",
        List.of(
            "the "
                + (wait.op == Op.SLEEP ? "sleep" : "timed wait")
                + " of "
                + history.who(wait)
                + " ran out while "
                + history.names.quoted(requireNonNull(events.get(tick).other))
                + " still had work to do. Wait for the event itself, with a join, a latch or a future."),
        List.of(wait, events.get(tick), timeout));
  }

  /** With no better idea: the last thing that the failed thread learnt from another. */
  private @Nullable Cause order() {
    for (int i = events.size() - 1; i >= first; i--) {
      Event read = events.get(i);
      if (read.task == failed && isShared(read) && !read.writes()) {
        int write = history.last(i, event -> event.writes() && isSameLocation(event, read));
        if (write >= 0 && events.get(write).task != failed) {
          Event source = events.get(write);
          return new Cause(
              "not known",
              "",
              List.of(
                  "the last thing that "
                      + history.names.quoted(failed)
                      + " read from another thread was "
                      + narrator.location(read)
                      + Narrator.at(read.place)
                      + ", changed by "
                      + history.who(source)
                      + "."),
              List.of(source, read));
        }
        if (events.size() - i > REACH / 10) {
          break;
        }
      }
    }
    return null;
  }
}
