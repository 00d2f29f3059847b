package dev.serialize.internal.memory;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * For each thread, how many of its epochs are known to have happened before. The first few threads
 * have an array. The rest are in a tree that clocks share, so that a crowd costs each clock little.
 */
public final class VectorClock {
  private int[] epochs = new int[4];
  private @Nullable Epochs crowd;

  /** The thread of the crowd whose clock this is. Its epoch is kept out of the tree. */
  private int owner;

  private int ownEpoch;

  public int get(int thread) {
    return thread < epochs.length
        ? epochs[thread]
        : Math.max(thread == owner ? ownEpoch : 0, Epochs.get(crowd, thread));
  }

  /** Takes the thread whose clock this is. */
  public void advance(int thread) {
    if (thread >= Epochs.WIDTH) {
      owner = thread;
      ownEpoch++;
      return;
    }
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
    if (other.crowd != null) {

      crowd = Epochs.join(crowd, other.crowd, this, other);
    }
    if (other.ownEpoch > 0 && other.ownEpoch > get(other.owner)) {

      crowd = Epochs.with(crowd, other.owner, other.ownEpoch, this);
    }
  }

  boolean isOfCrowd() {
    return owner > 0;
  }

  public VectorClock copy() {
    VectorClock copy = new VectorClock();
    copy.epochs = epochs.clone();
    copy.crowd = crowd;
    copy.owner = owner;
    copy.ownEpoch = ownEpoch;
    return copy;
  }
}
