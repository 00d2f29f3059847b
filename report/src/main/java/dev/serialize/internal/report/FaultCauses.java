package dev.serialize.internal.report;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Faults;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Wire;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The failures that need a fault, and the hangs across a connection. */
public final class FaultCauses {
  /** Begins the name of a cause that is a fault. */
  private static final String FAILS_IF = "fails if ";

  private FaultCauses() {}

  /** Takes what the runs with no fault have shown. */
  public static Cause tried(RunHistory history, String trial) {
    List<Faults.Incident> faults = history.ending.faults();
    List<Event> evidence =
        new ArrayList<>(history.events.stream().filter(event -> event.did(Op.FAULT)).toList());
    int last = history.last(event -> event.did(Op.FAULT));
    int change = history.last(Math.max(0, last), FaultCauses::isChange);
    String after =
        change < 0
            ? ""
            : " after "
                + history.name(history.events.get(change))
                + " "
                + history.narrator.intent(history.events.get(change))
                + Narrator.at(history.events.get(change).place);
    if (change >= 0) {
      evidence.add(history.events.get(change));
    }
    List<String> hints = new ArrayList<>();
    for (Faults.Incident fault : faults) {
      hints.add(
          history.names.quoted(fault.task())
              + Narrator.at(fault.site())
              + " meets the fault: "
              + fault.what()
              + ".");
    }
    hints.add("Tried: with no fault, " + trial);
    return new Cause(
        FAILS_IF
            + faults.stream().map(Faults.Incident::what).collect(Collectors.joining(", and then "))
            + after,
        "",
        hints,
        evidence);
  }

  /** Whether the user's own code changes something in memory that outlasts the fault. */
  private static boolean isChange(Event event) {
    return event.isAccess()
        && event.writes()
        && event.place.own
        && !event.inJdk
        && !event.place.effect.reachesBeyondOperands()
        && !(requireNonNull(event.target).object instanceof Closeable)
        && !event.target.hasElements();
  }

  static boolean isOne(@Nullable Cause cause) {
    return cause != null && cause.name().startsWith(FAILS_IF);
  }

  /** The sentence with which the report of a run that had faults begins. */
  static String opening(Ending ending, @Nullable Cause cause) {
    return cause != null && isOne(cause)
        ? "It " + cause.name() + "."
        : "In this run "
            + ending.faults().stream()
                .map(Faults.Incident::toString)
                .collect(Collectors.joining(", and then "))
            + ".";
  }

  /** Null unless a stuck thread waits on the network. The run itself is the proof. */
  static @Nullable Cause hang(RunHistory history) {
    List<Task> waiters =
        history.ending.culprits().stream().filter(task -> Wire.awaitedBy(task) != null).toList();
    if (waiters.isEmpty()) {
      return null;
    }
    boolean isMutual =
        waiters.stream()
            .anyMatch(
                task ->
                    peers(task).stream()
                        .anyMatch(
                            peer ->
                                peer != task
                                    && waiters.contains(peer)
                                    && peers(peer).contains(task)));
    boolean listens = waiters.stream().allMatch(task -> task.op == Op.ACCEPT);
    return new Cause(
        isMutual
            ? "each end of a connection waits for the other"
            : listens
                ? "no client comes, and the listener is never closed"
                : "a wait on the network never ends",
        "",
        List.of(),
        List.of());
  }

  private static List<Task> peers(Task waiter) {
    return requireNonNull(Wire.awaitedBy(waiter)).peers();
  }
}
