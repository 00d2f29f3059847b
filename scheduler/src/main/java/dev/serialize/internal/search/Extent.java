package dev.serialize.internal.search;

import java.util.List;

/**
 * How far a systematic search has come.
 *
 * @param exhausted whether it has no more runs to make
 * @param through whether it has tried every schedule, at least with calls on JDK objects as single
 *     steps
 * @param gap what it has left out; empty if nothing
 * @param atomic the JDK classes whose inside could matter, and was not explored to the end
 */
public record Extent(boolean exhausted, boolean through, String gap, List<String> atomic) {
  public static final Extent NONE = new Extent(false, false, "", List.of());
}
