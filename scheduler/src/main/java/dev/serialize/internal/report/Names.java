package dev.serialize.internal.report;

import dev.serialize.internal.model.Shadow;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Gives the objects of one run readable names, such as {@code Account#2}, in the order of asking.
 */
public final class Names {
  private final IdentityHashMap<Shadow, String> names = new IdentityHashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  public String of(Shadow shadow) {
    if (shadow.task != null) {
      return "thread \"" + shadow.task.name() + "\"";
    }
    String type = shadow.typeName();
    return shadow.object instanceof Class
        ? type
        : names.computeIfAbsent(shadow, unused -> type + "#" + counts.merge(type, 1, Integer::sum));
  }
}
