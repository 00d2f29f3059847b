package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The failed thread has tested something, waited, and gone on without that test. */
public final class UncheckedWait {
  private final RunHistory history;
  private final Event test;
  private final Event wait;

  private UncheckedWait(RunHistory history, Event test, Event wait) {
    this.history = history;
    this.test = test;
    this.wait = wait;
  }

  public static @Nullable UncheckedWait find(RunHistory history) {
    List<Task> failed = history.ending.culprits();
    int wait = history.last(event -> failed.indexOf(event.task) == 0 && event.beginsWait());
    List<Event> tests =
        wait < 0 || !history.journal.missesNoAccess() ? List.of() : history.testsBefore(wait);
    // A loop would not have kept a thread whose time was up.
    return tests.isEmpty()
            || history.events.stream()
                .skip(wait)
                .anyMatch(
                    event ->
                        event.did(Op.TIMEOUT) && event.task == failed.get(0)
                            || event.kind == Event.Phase.DID
                                && tests.stream().anyMatch(event::isLike))
        ? null
        : new UncheckedWait(history, tests.get(0), history.events.get(wait));
  }

  public Site site() {
    return wait.place;
  }

  Cause seen() {
    return new Cause("", "", List.of(fact()), List.of(test, wait));
  }

  /** Takes what the trial of the remedy has shown. */
  public Cause cause(String trial) {
    return new Cause(
        "a wait that is not in a loop",
        "FF-T3",
        List.of(
            fact(),
            "Wait in a while loop.",
            "Tried: if a woken thread waits on until that changes, " + trial),
        List.of(test, wait));
  }

  private String fact() {
    return history.who(test)
        + " tested "
        + history.narrator.location(test)
        + " before its wait"
        + Narrator.at(wait.place)
        + ", and did not repeat that test when it woke.";
  }
}
