package dev.serialize.internal.search;

import dev.serialize.internal.model.Gaps;

/**
 * How far a systematic search has come.
 *
 * @param exhausted whether it has no more runs to make
 * @param through whether it has tried every schedule, at least with calls on JDK objects as single
 *     steps
 */
public record Extent(boolean exhausted, boolean through, Gaps gaps) {
  public static final Extent NONE = new Extent(false, false, new Gaps());
}
