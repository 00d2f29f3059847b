package dev.serialize.internal.memory;

import java.util.Arrays;

/** For each thread, how many of its epochs are known to have happened before. */
public final class VectorClock {
  private int[] epochs = new int[4];

  public int get(int thread) {
    return thread < epochs.length ? epochs[thread] : 0;
  }

  public void advance(int thread) {
    if (thread >= epochs.length) {
      epochs = Arrays.copyOf(epochs, thread + 1);
    }
    epochs[thread]++;
  }

  public void join(VectorClock other) {
    if (other.epochs.length > epochs.length) {
      epochs = Arrays.copyOf(epochs, other.epochs.length);
    }
    for (int i = 0; i < other.epochs.length; i++) {
      epochs[i] = Math.max(epochs[i], other.epochs[i]);
    }
  }

  public VectorClock copy() {
    VectorClock copy = new VectorClock();
    copy.epochs = epochs.clone();
    return copy;
  }
}
