package dev.serialize.internal.threadsafe;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a call that is stuck at a lock which another has kept, and which no method gives up. It is
 * stuck in a one-at-a-time order too, so the {@link Judge} has nothing against it.
 */
final class KeptLocks {
  /** How often a method is called to see whether it frees a thread that spins. */
  private static final int REPEATS = 3;

  private final Runs runs;
  private final SafetySpec<?> spec;
  private final Traits traits;

  /** The operations that have been seen to wait for something that can come. */
  private final Set<String> cleared = new HashSet<>();

  KeptLocks(Runs runs, SafetySpec<?> spec, Traits traits) {
    this.runs = runs;
    this.spec = spec;
    this.traits = traits;
  }

  boolean blockACall(History history, long seed) {
    if (!history.hasOrphanedLock && !history.hasSpinner) {
      return false;
    }
    Scenario scenario = history.scenario;
    String stuck =
        IntStream.range(0, scenario.size())
            .filter(call -> history.calls[call].isPending())
            .mapToObj(scenario.calls::get)
            .findFirst()
            .orElse("");
    // What a call returns may be the way to give its lock up.
    if (stuck.isEmpty()
        || cleared.contains(stuck)
        || Arrays.stream(history.calls)
            .anyMatch(
                call ->
                    call.atReturn != null
                        && call.result != History.SKIPPED
                        && (history.hasSpinner || call.locksKept > 0))) {
      return false;
    }
    List<String> done =
        IntStream.range(0, scenario.size())
            .filter(call -> history.calls[call].ended > 0)
            .boxed()
            .sorted(Comparator.comparingInt(call -> history.calls[call].ended))
            .map(scenario.calls::get)
            .toList();
    Function<Stream<String>, History> afterwards =
        more ->
            runs.alone(
                scenario.alone(Stream.concat(done.stream(), more).toList()), seed, method -> false);
    List<String> operations = List.copyOf(spec.operations.keySet());
    // A method that is not called may be the one that gives the lock up.
    boolean isKept =
        traits.leftOut.isEmpty()
            && (history.hasOrphanedLock
                ? Arrays.stream(history.calls).anyMatch(call -> call.locksKept > 0)
                    && operations.stream()
                        .noneMatch(
                            name ->
                                Arrays.stream(afterwards.apply(Stream.of(name)).calls)
                                    .anyMatch(call -> call.locksKept < 0))
                : !runs.alone(scenario.alone(List.of(stuck)), seed, method -> false).hasStuckCall()
                    && operations.stream()
                        .allMatch(
                            name ->
                                IntStream.rangeClosed(1, REPEATS)
                                    .allMatch(
                                        times ->
                                            afterwards
                                                .apply(
                                                    Stream.concat(
                                                        Collections.nCopies(times, name).stream(),
                                                        Stream.of(stuck)))
                                                .hasStuckCall())));
    if (!isKept) {
      cleared.add(stuck);
    }
    return isKept;
  }
}
