package dev.serialize.internal.analysis;

import dev.serialize.internal.model.Listener;
import dev.serialize.internal.result.Tally;

/** A listener that has something to say once the run is over. */
public interface Analysis extends Listener {
  void addWarnings(Tally tally);
}
