package dev.serialize.internal.memory;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node of an immutable tree of epochs by thread. A clock only grows. So once it has covered a
 * node it always will, and no later join with that clock need look inside the node.
 */
final class Epochs {
  private static final int BITS = 4;
  static final int WIDTH = 1 << BITS;

  private static final int MAX_COVERS = 8;

  private record Cover(VectorClock clock, int count, @Nullable Cover next) {}

  private static final int[] NO_VALUES = {};
  private static final @Nullable Epochs[] NO_CHILDREN = {};

  /** How many low bits of a thread's number its children tell apart; 0 in a leaf. */
  private final int shift;

  private final int[] values;
  private final @Nullable Epochs[] children;

  /** Clocks that know all that it does. Those of the crowd's own threads are too many to keep. */
  private @Nullable Cover covers;

  /** Makes a copy that may be changed until it is returned. Null stands for an empty node. */
  private Epochs(@Nullable Epochs like, int shift, VectorClock maker) {
    this.shift = shift;
    noteCover(maker);
    values = shift > 0 ? NO_VALUES : like == null ? new int[WIDTH] : like.values.clone();
    children = shift == 0 ? NO_CHILDREN : like == null ? new Epochs[WIDTH] : like.children.clone();
  }

  static int get(@Nullable Epochs root, int thread) {
    Epochs node = root == null || thread >> root.shift >= WIDTH ? null : root;
    while (node != null && node.shift > 0) {
      node = node.children[thread >> node.shift & WIDTH - 1];
    }
    return node == null ? 0 : node.values[thread & WIDTH - 1];
  }

  static Epochs with(@Nullable Epochs root, int thread, int epoch, VectorClock maker) {
    int shift = root == null ? 0 : root.shift;
    while (thread >> shift >= WIDTH) {
      shift += BITS;
    }
    Epochs top = new Epochs(root == null ? null : root.raisedTo(shift, maker), shift, maker);
    Epochs node = top;
    while (node.shift > 0) {
      int slot = thread >> node.shift & WIDTH - 1;
      Epochs child = new Epochs(node.children[slot], node.shift - BITS, maker);
      node.children[slot] = child;
      node = child;
    }
    node.values[thread & WIDTH - 1] = epoch;
    return top;
  }

  private Epochs raisedTo(int wanted, VectorClock maker) {
    if (shift >= wanted) {
      return this;
    }
    Epochs parent = new Epochs(null, shift + BITS, maker);
    parent.children[0] = this;
    return parent.raisedTo(wanted, maker);
  }

  /**
   * Joins a node of the source's into one of the maker's. Returns either if it covers the other.
   */
  static Epochs join(@Nullable Epochs own, Epochs other, VectorClock maker, VectorClock source) {
    if (own == null || own == other) {
      return other;
    } else if (own.shift < other.shift) {
      return join(own.raisedTo(other.shift, maker), other, maker, source);
    } else if (own.shift > other.shift) {
      return join(own, other.raisedTo(own.shift, source), maker, source);
    } else if (own.isCoveredBy(source)) {
      return other;
    } else if (other.isCoveredBy(maker)) {
      return own;
    }
    Epochs joined =
        own.shift == 0 ? own.joinValues(other, maker) : own.joinChildren(other, maker, source);
    other.noteCover(maker);
    if (joined == other) {
      own.noteCover(source);
    }
    return joined;
  }

  private boolean isCoveredBy(VectorClock clock) {
    for (Cover cover = covers; cover != null; cover = cover.next) {
      if (cover.clock == clock) {
        return true;
      }
    }
    return false;
  }

  private void noteCover(VectorClock clock) {
    if (!clock.isOfCrowd()) {
      Cover kept = covers == null || covers.count == MAX_COVERS ? null : covers;
      covers = new Cover(clock, kept == null ? 1 : kept.count + 1, kept);
    }
  }

  private Epochs joinValues(Epochs other, VectorClock maker) {
    boolean isAhead = false;
    boolean isBehind = false;
    for (int i = 0; i < WIDTH; i++) {
      isAhead |= values[i] > other.values[i];
      isBehind |= values[i] < other.values[i];
    }
    if (!isAhead || !isBehind) {
      return isAhead ? this : other;
    }
    Epochs joined = new Epochs(this, 0, maker);
    Arrays.setAll(joined.values, i -> Math.max(values[i], other.values[i]));
    return joined;
  }

  private Epochs joinChildren(Epochs other, VectorClock maker, VectorClock source) {
    Epochs joined = new Epochs(this, shift, maker);
    for (int i = 0; i < WIDTH; i++) {
      Epochs theirs = other.children[i];
      if (theirs != null) {
        joined.children[i] = join(children[i], theirs, maker, source);
      }
    }
    return Arrays.equals(joined.children, other.children)
        ? other
        : Arrays.equals(joined.children, children) ? this : joined;
  }
}
