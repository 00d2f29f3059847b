package dev.serialize.internal.analysis;

import java.util.Arrays;

/** For each thread, how many of its epochs are known to have happened before. */
final class VectorClock {
  private int[] epochs = new int[4];

  int get(int thread) {
    return thread < epochs.length ? epochs[thread] : 0;
  }

  void advance(int thread) {
    if (thread >= epochs.length) {
      epochs = Arrays.copyOf(epochs, thread + 1);
    }
    epochs[thread]++;
  }

  void join(VectorClock other) {
    if (other.epochs.length > epochs.length) {
      epochs = Arrays.copyOf(epochs, other.epochs.length);
    }
    for (int i = 0; i < other.epochs.length; i++) {
      epochs[i] = Math.max(epochs[i], other.epochs[i]);
    }
  }

  VectorClock copy() {
    VectorClock copy = new VectorClock();
    copy.epochs = epochs.clone();
    return copy;
  }
}
