package dev.serialize.internal.rewrite;

import dev.serialize.internal.model.SourceMaps;
import org.jspecify.annotations.Nullable;

/**
 * Tells the user's own classes from those of libraries. Own are those that {@code include} names,
 * those that come from no jar, and in the main class's jar those that share the first two parts of
 * its package.
 */
final class OwnClasses {
  private @Nullable String mainSource;
  private String mainPackage = "";

  /**
   * Must hear of the main class first. The source is the path that a class comes from, or empty.
   */
  synchronized boolean isOwn(String name, String source, Scope scope) {
    if (mainSource == null) {
      mainSource = source;
      mainPackage = SourceMaps.projectOf(name);
    }
    if (!scope.include().isEmpty()) {
      return Scope.matchesAny(name, scope.include());
    }
    return !source.endsWith(".jar") && !source.endsWith(".jar!/")
        || source.equals(mainSource) && SourceMaps.projectOf(name).equals(mainPackage);
  }
}
