package dev.serialize.internal.memory;

import dev.serialize.internal.model.Task;
import org.jspecify.annotations.Nullable;

/** What the model of weak memory knows of one object. */
final class Cells extends Releases {
  @Nullable Cell first;
  int count;

  /** The first thread to use it. */
  @Nullable Task user;

  boolean isShared;

  /** Whether code with no hooks has hold of it, so that its reads always see the newest value. */
  boolean isOutOfSight;

  /** What its users have released by accesses that count as volatile only for want of a history. */
  @Nullable VectorClock unseen;

  @Nullable Cell cellAt(long offset) {
    Cell cell = first;
    while (cell != null && cell.offset != offset) {
      cell = cell.next;
    }
    return cell;
  }

  VectorClock unseen() {
    if (unseen == null) {
      unseen = new VectorClock();
    }
    return unseen;
  }
}
