package dev.serialize.internal.threadsafe;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.subject.Operations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes up scenarios. Each uses only a few methods in its threads, so that these meet often. */
final class Scenarios {
  private static final int MAX_LOOKS = 4;

  /** The calls of each thread. Small ones are quick, and enough for most bugs. */
  private static final int[][] SHAPES = {
    {1, 1}, {1, 2}, {2, 2}, {1, 3}, {2, 3}, {1, 1, 1}, {3, 3}, {1, 2}, {2, 2}, {2, 3}, {1, 1, 2},
    {3, 3}, {2, 2, 2}
  };

  private final SafetySpec<?> spec;
  private final Traits traits;
  private final Rng rng;

  /** By method, the operations that may begin a thread's work. */
  private final Map<String, List<String>> openers = new LinkedHashMap<>();

  /** Hashes of what has come before and in the threads. */
  private final Set<Integer> seen = new HashSet<>();

  private int made;

  Scenarios(SafetySpec<?> spec, Traits traits, long seed) {
    this.spec = spec;
    this.traits = traits;
    rng = new Rng(seed, 1);
    Set<String> followers = new HashSet<>();
    spec.protocols.forEach(protocol -> followers.addAll(protocol.subList(1, protocol.size())));
    for (String name : spec.operations.keySet()) {
      if (!followers.contains(name)) {
        openers.computeIfAbsent(Operations.methodOf(name), method -> new ArrayList<>()).add(name);
      }
    }
  }

  List<String> methods() {
    return methods(method -> true);
  }

  private List<String> methods(Predicate<String> test) {
    return openers.keySet().stream()
        .filter(
            method ->
                !traits.leftOut.containsKey(method)
                    && !spec.lastResort.contains(method)
                    && test.test(method))
        .toList();
  }

  /** One thread with the first call of a method. */
  Scenario first(String method) {
    return Scenario.alone(requireNonNull(openers.get(method)).subList(0, 1), spec);
  }

  /** One thread that calls the method after some others, to see what it does. */
  Scenario sequence(String method) {
    List<String> changers = methods(traits.changing::contains);
    List<String> calls = new ArrayList<>();
    for (int i = changers.isEmpty() ? 0 : 1 + rng.below(3); i > 0; i--) {
      calls.addAll(work(any(changers), rng.below(2) == 0));
    }
    for (String name : requireNonNull(openers.get(method))) {
      calls.addAll(completed(name));
    }
    return Scenario.alone(calls, spec);
  }

  /** Returns null if no two threads may call anything. */
  @Nullable Scenario next(Predicate<String> mayRunInParallel) {
    List<String> usable = methods(mayRunInParallel);
    List<String> changers = methods(traits.changing::contains);
    List<String> usableChangers = usable.stream().filter(changers::contains).toList();
    for (int attempt = 0; attempt < 1000 && !usable.isEmpty(); attempt++) {
      int[] shape = SHAPES[made++ % SHAPES.length];
      List<String> chosen = choose(usable, usableChangers, Arrays.stream(shape).sum());
      List<List<String>> threads = threads(shape, chosen);
      if (threads.stream().filter(lane -> !lane.isEmpty()).count() < 2) {
        continue;
      }
      List<String> before = new ArrayList<>();
      // Now and then enough to fill a small table or chunk.
      int count = changers.isEmpty() ? 0 : rng.below(16) == 0 ? 4 + rng.below(14) : rng.below(3);
      String filler = count > 3 ? any(changers) : null;
      for (int i = 0; i < count; i++) {
        String method =
            filler != null
                ? filler
                : rng.below(2) == 0 && changers.contains(chosen.get(0))
                    ? chosen.get(0)
                    : any(changers);
        before.addAll(work(method, true));
      }
      // A class with few methods has few small scenarios.
      if (seen.add(31 * before.hashCode() + new HashSet<>(threads).hashCode())
          || rng.below(8) == 0) {
        return new Scenario(before, threads, after(chosen, before), spec);
      }
    }
    return null;
  }

  /**
   * Different methods, about as many as there are calls. The first changes the object, if any does.
   */
  private List<String> choose(List<String> usable, List<String> changers, int calls) {
    List<String> chosen = new ArrayList<>();
    int count = rng.below(8) == 0 ? 1 : Math.min(calls, 2 + rng.below(4));
    for (int attempt = 0; chosen.size() < count && attempt < 3 * count; attempt++) {
      String method =
          any(changers.isEmpty() || attempt > 0 && rng.below(2) == 0 ? usable : changers);
      if (!chosen.contains(method)) {
        chosen.add(method);
      }
    }
    return chosen;
  }

  private List<List<String>> threads(int[] shape, List<String> chosen) {
    int[] owners = new int[spec.singleThreaded.size()];
    Arrays.setAll(owners, group -> rng.below(shape.length));
    List<List<String>> threads = new ArrayList<>();
    int room = 6;
    for (int lane = 0; lane < shape.length; lane++) {
      int self = lane;
      List<String> allowed =
          chosen.stream()
              .filter(
                  method ->
                      IntStream.range(0, owners.length)
                          .allMatch(
                              group ->
                                  owners[group] == self
                                      || !spec.singleThreaded.get(group).contains(method)))
              .toList();
      List<String> calls = new ArrayList<>();
      // The later calls of protocols come last, so that others may stand between.
      List<String> closing = new ArrayList<>();
      while (!allowed.isEmpty() && calls.size() + closing.size() < shape[lane]) {
        List<String> work = work(any(allowed), rng.below(4) > 0);
        calls.add(work.get(0));
        if (rng.below(2) == 0) {
          calls.addAll(work.subList(1, work.size()));
        } else {
          closing.addAll(0, work.subList(1, work.size()));
        }
      }
      calls.addAll(closing);
      List<String> kept =
          calls.subList(0, Math.min(calls.size(), Math.max(0, room - (shape.length - 1 - lane))));
      room -= kept.size();
      threads.add(kept);
    }
    return threads;
  }

  /**
   * Looks at the state: first with calls that leave it as it is, then with some that take from it.
   */
  private List<String> after(List<String> chosen, List<String> before) {
    Set<String> varying =
        traits.variances.among(Stream.concat(chosen.stream(), before.stream()).toList());
    Predicate<String> shows =
        method ->
            traits.withResult.contains(method)
                && !traits.waiting.contains(method)
                && !varying.contains(method);
    List<String> looks =
        new ArrayList<>(methods(shows.and(method -> !traits.changing.contains(method))));
    List<String> takes = methods(shows.and(traits.changing::contains));
    List<String> after = new ArrayList<>();
    if (looks.isEmpty()) {
      spec.lastResort.stream()
          .filter(method -> !traits.leftOut.containsKey(method))
          .forEach(method -> after.addAll(requireNonNull(openers.get(method))));
    }
    int rounds = looks.size() < MAX_LOOKS ? 2 : 1;
    for (int i = 0; i < MAX_LOOKS && !looks.isEmpty(); i++) {
      String method = looks.remove(rng.below(looks.size()));
      for (int round = 0;
          round < Math.min(rounds, requireNonNull(openers.get(method)).size());
          round++) {
        after.addAll(work(method, true));
      }
    }
    if (!takes.isEmpty()) {
      String method =
          takes.contains(chosen.get(0)) && rng.below(2) == 0 ? chosen.get(0) : any(takes);
      for (int i = 1 + rng.below(3); i > 0; i--) {
        after.addAll(work(method, true));
      }
    }
    return after;
  }

  private List<String> work(String method, boolean isCompleted) {
    String name = any(requireNonNull(openers.get(method)));
    return isCompleted ? completed(name) : List.of(name);
  }

  /** The operation, and the rest of a protocol that it begins. */
  private List<String> completed(String name) {
    List<List<String>> protocols =
        spec.protocols.stream()
            .filter(
                protocol ->
                    protocol.get(0).equals(name)
                        && protocol.stream()
                            .map(Operations::methodOf)
                            .noneMatch(traits.leftOut::containsKey))
            .toList();
    return protocols.isEmpty() ? List.of(name) : any(protocols);
  }

  private <E> E any(List<E> options) {
    return options.get(rng.below(options.size()));
  }
}
