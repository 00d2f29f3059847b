package dev.serialize.internal.junit;

import dev.serialize.internal.rewrite.Scope;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The value of {@code serialize.classes}, such as {@code *Test,!RaceTest#loses}. If all of its
 * patterns exclude, it stands for every other test.
 */
record TestPatterns(List<Item> items) {
  static final TestPatterns ALL = parse("*");

  /** One pattern, whose method is empty if it is about whole classes. */
  record Item(boolean excludes, String type, String method) {
    boolean matches(String className) {
      List<String> pattern = List.of(type.isEmpty() ? "*" : type);
      return Scope.matchesAny(className, pattern)
          || Scope.matchesAny(className.substring(className.lastIndexOf('.') + 1), pattern);
    }

    /** As in Surefire, a plus sign stands between several methods. */
    boolean matches(List<String> classNames, String methodName) {
      return classNames.stream().anyMatch(this::matches)
          && (method.isEmpty() || Scope.matchesAny(methodName, List.of(method.split("\\+", 0))));
    }
  }

  static TestPatterns parse(@Nullable String property) {
    List<Item> items = new ArrayList<>();
    for (String word : (property == null ? "" : property).split("[,:]", 0)) {
      String[] parts = word.strip().replaceFirst("^!\\s*", "").split("#", 2);
      if (!word.isBlank()) {
        items.add(
            new Item(word.strip().startsWith("!"), parts[0], parts.length > 1 ? parts[1] : ""));
      }
    }
    if (!items.isEmpty() && items.stream().allMatch(Item::excludes)) {
      items.add(new Item(false, "*", ""));
    }
    return new TestPatterns(items);
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  /** Takes the classes around a test, and the name of its method. */
  boolean includes(List<String> classNames, String method) {
    return !excludes(classNames, method)
        && items.stream().anyMatch(item -> !item.excludes && item.matches(classNames, method));
  }

  boolean excludes(List<String> classNames, String method) {
    return items.stream().anyMatch(item -> item.excludes && item.matches(classNames, method));
  }

  /** Whether any test of the class may be included. */
  boolean mayInclude(String className) {
    return !excludes(List.of(className), "")
        && items.stream().anyMatch(item -> !item.excludes && item.matches(className));
  }

  /** These patterns inside a suite that they name, which is to name all its classes. */
  TestPatterns inSuite() {
    List<Item> more = new ArrayList<>(items);
    more.addAll(ALL.items);
    return new TestPatterns(more);
  }
}
