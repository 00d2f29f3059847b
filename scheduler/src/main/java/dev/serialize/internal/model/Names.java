package dev.serialize.internal.model;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.text.Columns;
import dev.serialize.internal.text.Text;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Gives the objects of one run readable names, such as {@code stock} or {@code Account#2}, in the
 * order of asking.
 */
public final class Names {
  private static final int MAX_NAME = 60;

  private final IdentityHashMap<Shadow, String> names = new IdentityHashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final Map<String, Integer> firstWithName = new HashMap<>();

  /** Has an object that has no name yet go by the field or variable that holds it. */
  public void suggest(Shadow shadow, String holder) {
    if (!holder.isEmpty() && !names.containsKey(shadow)) {
      String name = Columns.fit(Text.plain(holder), MAX_NAME);
      int count = counts.merge(name, 1, Integer::sum);
      names.put(shadow, count == 1 ? name : name + "#" + count);
    }
  }

  public String of(Shadow shadow) {
    if (shadow.task != null) {
      return "thread " + quoted(shadow.task);
    }
    if (shadow.object instanceof Wire wire) {
      return wire.name();
    }
    if (shadow.object instanceof Thread unstarted) {
      return '"' + Columns.fit(Text.plain(String.valueOf(unstarted.getName())), MAX_NAME) + '"';
    }
    boolean isPlainWhole =
        shadow.whole != null && shadow.whole.self == shadow && !shadow.whole.isThreadSafe;
    String type =
        Text.plain(isPlainWhole ? requireNonNull(shadow.whole).className : shadow.typeName());
    return shadow.object instanceof Class
        ? type
        : names.computeIfAbsent(shadow, unused -> type + "#" + counts.merge(type, 1, Integer::sum));
  }

  /** A thread's name, safe to show, with its id if another thread has the same. */
  public String of(Task task) {
    String name = Columns.fit(Text.plain(task.name()), MAX_NAME);
    boolean first = firstWithName.computeIfAbsent(name, unused -> task.id) == task.id;
    return first && !name.isEmpty() ? name : name + "#" + task.id;
  }

  public String quoted(Task task) {
    return '"' + of(task) + '"';
  }
}
