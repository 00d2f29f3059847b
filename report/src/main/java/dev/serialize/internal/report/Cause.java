package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.StaleRead;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What went wrong, by the classes of Brad Long's "Testing Concurrent Java Components", chapter 5:
 * one of a monitor's five transitions failed to fire (FF) or fired in error (EF).
 *
 * <p>A name is given only where the run proves it, as it does a deadlock's, or where an experiment
 * has shown that the failure goes away without it.
 *
 * @param name empty if there is none, and the hints only say what was seen
 * @param code the class, such as FF-T5; empty if none applies
 * @param hints sentences, each of which the run or an experiment bears out
 * @param evidence the events that the hints speak of
 * @param orders the lines that compare the failing order with a passing one, if one is known
 */
public record Cause(
    String name, String code, List<String> hints, List<Event> evidence, List<String> orders) {

  public Cause(String name, String code, List<String> hints, List<Event> evidence) {
    this(name, code, hints, evidence, List.of());
  }

  /** What one run can tell, with no experiment. */
  static @Nullable Cause of(RunHistory history) {
    FailureKind kind = history.ending.kind();
    if (kind == null || history.ending.culprits().isEmpty()) {
      return null;
    }
    StaleRead stale = history.ending.stale();
    if (stale != null && kind != FailureKind.RACE) {
      return StaleCauses.untried(history, stale);
    }
    return switch (kind) {
      case DEADLOCK -> new LockCauses(history).find();
      case DORMANCY -> new SignalCauses(history).find("");
      case LIVELOCK -> {
        Cause seen = DataCauses.seen(history);
        yield new Cause(
            "endless loop",
            "FF-T4",
            seen == null ? List.of() : seen.hints,
            seen == null ? List.of() : seen.evidence);
      }
      case RACE -> DataCauses.race(history);
      default -> DataCauses.seen(history);
    };
  }

  /** Whether it rests on experiments, and so is more than a replay could tell. */
  boolean isTried() {
    return !orders.isEmpty() || hints.stream().anyMatch(hint -> hint.startsWith("Tried"));
  }

  /** Whether it has a name, and a remedy has borne that out. */
  public boolean isProven() {
    return !name.isEmpty() && !name.equals(OrderCauses.NOT_KNOWN) && isTried();
  }

  public String title() {
    return name + (code.isEmpty() ? "" : " (" + code + ")");
  }
}
