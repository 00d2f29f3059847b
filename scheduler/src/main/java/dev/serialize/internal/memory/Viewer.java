package dev.serialize.internal.memory;

import dev.serialize.internal.model.Site;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** What {@link WeakMemory} knows of one thread. */
final class Viewer {
  /** Each ends the reuse of a plain value. */
  long synchronizations;

  long sleeps;

  /** Its clock at its latest release fence, which its later writes pass on. */
  @Nullable VectorClock fenced;

  /** What its next acquire fence will learn from the reads before it. */
  final VectorClock unacquired = new VectorClock();

  /**
   * The access of which it is about to tell the listeners, and which needs no more from the model.
   */
  @Nullable Site tracked;

  boolean isInTrackedCall;
  final ArrayDeque<Cells> unshared = new ArrayDeque<>(4);

  /** Of its reads that saw a write with no order, the one whose write was the latest. */
  Site racyRead = Site.NONE;

  Cell.@Nullable Write racyWrite;
}
