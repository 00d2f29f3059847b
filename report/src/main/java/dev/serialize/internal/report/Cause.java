package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Ending;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What went wrong, by the classes of Brad Long's "Testing Concurrent Java Components", chapter 5:
 * one of a monitor's five transitions failed to fire (FF) or fired in error (EF).
 *
 * @param code the class, such as FF-T5; empty if none applies
 * @param hints sentences, each of which the run bears out
 * @param evidence the events that the hints speak of
 */
public record Cause(String name, String code, List<String> hints, List<Event> evidence) {
  static @Nullable Cause of(RunHistory history) {
    Ending.Kind kind = history.ending.kind();
    if (kind == null || history.ending.culprits().isEmpty()) {
      return null;
    }
    return switch (kind) {
      case DEADLOCK -> new LockCauses(history).find();
      case DORMANCY -> new SignalCauses(history).find();
      case LIVELOCK ->
          Objects.requireNonNullElse(
              JdkCauses.find(history), new Cause("endless loop", "FF-T4", List.of(), List.of()));
      case RACE -> new DataCauses(history).race();
      default -> new DataCauses(history).find();
    };
  }

  public String title() {
    return name + (code.isEmpty() ? "" : " (" + code + ")");
  }
}
