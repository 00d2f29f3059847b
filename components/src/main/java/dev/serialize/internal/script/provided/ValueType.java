package dev.serialize.internal.script.provided;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The default comparator: numbers by value whatever their types, arrays by content. */
public class ValueType {
  protected ValueType() {}

  public static boolean compareValue(@Nullable Object actual, @Nullable Object expected) {
    Number first = primitive(actual);
    Number second = primitive(expected);
    if (first == null || second == null) {
      return Objects.deepEquals(actual, expected);
    }
    if (isWhole(first) && isWhole(second)) {
      return first.longValue() == second.longValue();
    }
    return first.doubleValue() == second.doubleValue() || first.equals(second);
  }

  private static @Nullable Number primitive(@Nullable Object value) {
    if (value instanceof Character character) {
      return (int) character;
    }
    return value instanceof Number number && value.getClass().getPackageName().equals("java.lang")
        ? number
        : null;
  }

  private static boolean isWhole(Number number) {
    return !(number instanceof Double || number instanceof Float);
  }
}
