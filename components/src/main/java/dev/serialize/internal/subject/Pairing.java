package dev.serialize.internal.subject;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the methods that belong together by their names, as {@code endRead} does to {@code
 * startRead}.
 */
final class Pairing {
  /** The words that open, each with those that close. */
  private static final Map<String, List<String>> WORDS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("start", List.of("end", "stop", "finish", "done")),
              Map.entry("begin", List.of("end", "finish")),
              Map.entry("enter", List.of("exit", "leave")),
              Map.entry("arrive", List.of("leave", "depart", "exit")),
              Map.entry("entry", List.of("exit")),
              Map.entry("open", List.of("close")),
              Map.entry("pick up", List.of("put down")),
              Map.entry("acquire", List.of("release")),
              Map.entry("request", List.of("release")),
              Map.entry("lock", List.of("unlock")),
              Map.entry("borrow", List.of("return", "release", "give back")),
              Map.entry("check out", List.of("check in")),
              Map.entry("allocate", List.of("free", "release", "deallocate"))));

  private Pairing() {}

  /** The method among these that closes what the given one opens, or null. */
  static @Nullable String closerOf(String opener, Collection<String> methods) {
    String name =
        words(opener).replaceFirst("^ try ", " ").replaceFirst(" (un)?interruptibly $", " ");
    if (name.equals(" start ") || name.equals(" open ")) {
      return null; // Anyone may stop a service, or close a gate.
    }
    for (Map.Entry<String, List<String>> pair : WORDS.entrySet()) {
      String word = " " + pair.getKey() + " ";
      for (String closer : name.contains(word) ? pair.getValue() : List.<String>of()) {
        for (String wanted : List.of(name.replace(word, " " + closer + " "), " " + closer + " ")) {
          for (String method : methods) {
            if (words(method).equals(wanted) && !method.equals(opener)) {
              return method;
            }
          }
        }
      }
    }
    return null;
  }

  private static String words(String name) {
    return " " + name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|_", " ").toLowerCase(Locale.ROOT) + " ";
  }
}
