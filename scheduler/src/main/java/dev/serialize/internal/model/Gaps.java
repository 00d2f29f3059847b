package dev.serialize.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/**
 * All that some runs have skipped or assumed. A search is complete only if it has none. Gaps add up
 * in any order, and travel between JVMs as JSON.
 */
public final class Gaps {
  private static final int MAX_DETAILS = 8;

  private Map<Gap, Set<String>> details = new TreeMap<>();

  public void add(Gap gap) {
    add(gap, "");
  }

  /** Takes what {@link Gap} says of its details, or the empty string. */
  public void add(Gap gap, String detail) {
    Set<String> known = details.get(gap);
    if (known == null) {
      known = new TreeSet<>();
      details.put(gap, known);
    }
    if (!detail.isEmpty() && known.size() < MAX_DETAILS) {
      known.add(detail);
    }
  }

  public void addAll(Gaps other) {
    other.forEach(this::add);
  }

  public void remove(Gap gap) {
    details.remove(gap);
  }

  public boolean has(Gap gap) {
    return details.containsKey(gap);
  }

  public boolean isEmpty() {
    return details.isEmpty();
  }

  /** Those that there are, the gravest first. */
  public List<Gap> kinds() {
    return Arrays.stream(Gap.values()).filter(this::has).toList();
  }

  /** Shows each detail. A gap that has none is shown once, with the empty string. */
  public void forEach(BiConsumer<Gap, String> action) {
    for (Map.Entry<Gap, Set<String>> entry : details.entrySet()) {
      for (String detail : entry.getValue().isEmpty() ? Set.of("") : entry.getValue()) {
        action.accept(entry.getKey(), detail);
      }
    }
  }

  /** A clause for the verdict's line. */
  public String describe(Gap gap) {
    return gap.describe(details.getOrDefault(gap, Set.of()));
  }

  /** The details that the verdict's line leaves out. */
  public List<String> warnings() {
    return isEmpty()
        ? List.of()
        : kinds().stream()
            .filter(Gap::warns)
            .flatMap(gap -> requireNonNull(details.get(gap)).stream())
            .toList();
  }
}
