package dev.serialize.internal.search;

import java.util.List;

/**
 * How one run of a search begins. After its moves the run goes on without preemptions.
 *
 * @param firm how many of the moves an earlier run has made, so that they must be possible again
 * @param avoided threads with nothing new to show after the moves, which should go last
 */
public record Prefix(List<Move> moves, int firm, List<Long> avoided, Style style) {

  /**
   * What the search does not have to tell apart.
   *
   * @param guarded whether a call that would block on a JDK lock waits until it would not
   * @param eager whether threads begin, start, end and join without a choice
   * @param data whether plain accesses count even if they are no switch points, and a whole
   *     critical section only reads its monitor
   * @param open whether calls on JDK objects have switch points inside
   */
  public record Style(boolean guarded, boolean eager, boolean data, boolean open, Grain grain) {
    Style with(boolean isGuarded, boolean isEager) {
      return new Style(isGuarded, isEager, data, open, grain);
    }

    Style opened() {
      return new Style(guarded, eager, data, true, grain);
    }

    Style with(Grain other) {
      return new Style(guarded, eager, data, open, other);
    }
  }

  /** Where steps end. A search that is resumed from a file keeps the steps that it began with. */
  public enum Grain {
    /** At neither of the following. */
    WHOLE_TASKS,
    /** Also with a task of an executor that has used shared data. */
    WHOLE_CALLS,
    /** Also before an opaque call. */
    FINE
  }
}
