package dev.serialize.internal.threadsafe;

import dev.serialize.internal.subject.Operations;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The results that differ by themselves, as times, random values and identity hashes do. They show
 * when the same calls are made one at a time in the same order, and still give other results. Each
 * has a name: that of its method, or one from {@link History#partOf}.
 */
final class Variances {
  /**
   * By name, the sets of methods after which it has differed. A getter may differ only after a
   * method that stores the time, and is then still compared in scenarios without that method.
   */
  private final Map<String, List<Set<String>>> causes = new TreeMap<>();

  /** All that have differed in some scenario. */
  Set<String> names() {
    return causes.keySet();
  }

  /** Those that may differ where these operations are called. */
  Set<String> among(Collection<String> operations) {
    if (causes.isEmpty()) {
      return Set.of();
    }
    Set<String> methods = Operations.methodsOf(operations);
    return causes.entrySet().stream()
        .filter(entry -> entry.getValue().stream().anyMatch(methods::containsAll))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  /**
   * Notes why a call differs between two runs of one order. It blames the fewest parts that account
   * for the difference, and the whole result if no parts do.
   *
   * @param cause the methods that have changed the object before the call
   */
  void blame(History plain, History varied, int call, Set<String> cause) {
    String method = plain.scenario.method(call);
    Set<String> known = among(plain.scenario.calls);
    while (!known.contains(method)
        && !plain.results(known)[call].equals(varied.results(known)[call])) {
      String name =
          innermostDifference(plain.parts(call, known), varied.parts(call, known))
              .map(part -> History.partOf(method, part))
              .orElse(method);
      causes.computeIfAbsent(name, unused -> new ArrayList<>()).add(cause);
      known = Stream.concat(known.stream(), Stream.of(name)).collect(Collectors.toSet());
    }
  }

  /** A part's text holds the texts of the parts inside it, so the shortest is the innermost. */
  private static Optional<String> innermostDifference(
      Map<String, List<String>> first, Map<String, List<String>> second) {
    return first.entrySet().stream()
        .filter(
            part ->
                second.containsKey(part.getKey())
                    && !part.getValue().equals(second.get(part.getKey())))
        .min(
            Comparator.comparingInt(
                part -> part.getValue().stream().mapToInt(String::length).max().orElse(0)))
        .map(Map.Entry::getKey);
  }
}
