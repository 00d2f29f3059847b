package dev.serialize.internal.report;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.model.Op;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values that an invariant read when it was found false, and who had last written each. */
final class InvariantReads {
  private static final int MAX_READS = 12;

  private InvariantReads() {}

  static List<String> of(RunHistory history) {
    return history.journal.violatingReads().stream()
        .map(read -> tell(history, read))
        .distinct()
        .limit(MAX_READS)
        .toList();
  }

  /** The last write of each. */
  static List<Event> writes(RunHistory history) {
    return history.journal.violatingReads().stream()
        .limit(MAX_READS)
        .map(read -> lastWrite(history, read))
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  private static String tell(RunHistory history, Event read) {
    Narrator narrator = history.narrator;
    Event write = lastWrite(history, read);
    return narrator.location(read)
        + (read.value != null
            ? " = " + narrator.show(read.value)
            : read.size != null ? ", of size " + read.size : "")
        + (write == null
            ? ""
            : ", last written at " + narrator.clock(write.time) + " by " + history.who(write));
  }

  private static @Nullable Event lastWrite(RunHistory history, Event read) {
    int index =
        history.last(
            event ->
                event.kind == Event.Phase.DID
                    && event.writes()
                    && event.target == read.target
                    && (read.op == Op.QUERY || event.detail == read.detail));
    return index < 0 ? null : history.events.get(index);
  }
}
