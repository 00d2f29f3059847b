package dev.serialize.internal.memory;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What threads have released through one object, by the part of it that they used. */
public class Releases {
  private @Nullable Map<Long, VectorClock> clocks;

  @Nullable VectorClock find(long key) {
    return clocks == null ? null : clocks.get(key);
  }

  VectorClock at(long key) {
    if (clocks == null) {
      clocks = new HashMap<>(2);
    }
    return clocks.computeIfAbsent(key, unused -> new VectorClock());
  }
}
