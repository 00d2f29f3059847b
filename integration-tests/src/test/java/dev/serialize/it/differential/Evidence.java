package dev.serialize.it.differential;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What the JVMs have printed of their programs: lines of a seed, a kind and a text. */
public final class Evidence {
  /** An outcome on the plain JVM. */
  static final String PLAIN = "plain";

  /** An outcome of {@code explore}. */
  static final String EXPLORE = "explore";

  /** An outcome of {@code run}. */
  static final String RUN = "run";

  /** An outcome of {@code explore} with spurious wake-ups. */
  static final String SPURIOUS = "spurious";

  /** That {@code explore} called itself complete. */
  static final String COMPLETE = "complete";

  /** A search that threw, or whose verdict does not fit its outcomes. */
  static final String TROUBLE = "trouble";

  /** That the searches of the program are over. */
  static final String SEARCHED = "searched";

  private final Map<String, Set<String>> texts = new HashMap<>();

  static String line(long seed, String kind, String text) {
    return key(seed, kind) + text.replace('\n', ' ');
  }

  private static String key(long seed, String kind) {
    return seed + "\t" + kind + "\t";
  }

  public void read(String lines) {
    for (String line : lines.lines().toList()) {
      int text = line.indexOf('\t', line.indexOf('\t') + 1) + 1;
      texts
          .computeIfAbsent(line.substring(0, text), unused -> new TreeSet<>())
          .add(line.substring(text));
    }
  }

  public boolean isSearched(long seed) {
    return !get(seed, SEARCHED).isEmpty();
  }

  /** Records that the JVM ended or stuck in the searches of this program. */
  public void giveUp(long seed, String why) {
    read(line(seed, TROUBLE, why) + "\n" + line(seed, SEARCHED, ""));
  }

  Set<String> get(long seed, String kind) {
    return texts.getOrDefault(key(seed, kind), Set.of());
  }
}
