package dev.serialize.internal.schedule;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.options.Options;
import java.util.List;

/**
 * All that it takes to repeat a run.
 *
 * @param command what follows {@code java}; empty if only its own code can repeat the run
 * @param failure the kind of failure that the run ended in, or the empty string
 */
public record Schedule(
    Options options, List<String> command, String failure, List<Segment> segments, Notes notes) {
  public Schedule(Options options, List<String> command, String failure, List<Segment> segments) {
    this(options, command, failure, segments, Notes.NONE);
  }

  public Schedule with(Notes other) {
    return new Schedule(options, command, failure, segments, other);
  }

  /** Whether this ending is the failure that the schedule was saved with. */
  public boolean endsIn(Ending ending) {
    FailureKind kind = ending.kind();
    return kind != null && kind.label().equals(failure) && notes.mayBe(ending.signature());
  }
}
