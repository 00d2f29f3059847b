package dev.serialize.internal.script.provided;

import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The value must be in the collection, which stays as it is. */
public final class CollectionContains {
  private CollectionContains() {}

  public static boolean compareValue(@Nullable Object actual, Collection<?> allowed) {
    return Arrays.stream(allowed.toArray())
        .anyMatch(candidate -> ValueType.compareValue(actual, candidate));
  }
}
