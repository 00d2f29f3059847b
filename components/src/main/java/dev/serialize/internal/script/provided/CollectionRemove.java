package dev.serialize.internal.script.provided;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The value must be in the collection, and is taken out of it. */
public final class CollectionRemove {
  private CollectionRemove() {}

  public static boolean compareValue(@Nullable Object actual, Collection<?> allowed) {
    for (Object candidate : allowed.toArray()) {
      if (ValueType.compareValue(actual, candidate)) {
        return allowed.remove(candidate);
      }
    }
    return false;
  }
}
