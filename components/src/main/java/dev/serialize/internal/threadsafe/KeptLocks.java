package dev.serialize.internal.threadsafe;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a call that is stuck at a lock which another has kept, and which no method gives up. It is
 * stuck in a one-at-a-time order too, so the {@link Judge} has nothing against it.
 */
final class KeptLocks {
  /** How often a method is called to see whether it frees a thread that spins. */
  private static final int REPEATS = 3;

  private final ScenarioRunner runner;
  private final SafetySpec<?> spec;
  private final Traits traits;

  /** The operations that have been seen to wait for something that can come. */
  private final Set<String> cleared = new HashSet<>();

  KeptLocks(ScenarioRunner runner, SafetySpec<?> spec, Traits traits) {
    this.runner = runner;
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
    // A method that is not called may be the one that gives the lock up.
    boolean isKept =
        traits.leftOut.isEmpty()
            && (history.hasOrphanedLock
                ? Arrays.stream(history.calls).anyMatch(call -> call.locksKept > 0)
                    && spec.operations.keySet().stream()
                        .noneMatch(name -> unlocks(name, done, seed))
                : !play(List.of(), List.of(stuck), seed).hasStuckCall()
                    && spec.operations.keySet().stream()
                        .noneMatch(name -> frees(name, stuck, done, seed)));
    if (!isKept) {
      cleared.add(stuck);
    }
    return isKept;
  }

  private boolean unlocks(String operation, List<String> done, long seed) {
    return Arrays.stream(play(done, List.of(operation), seed).calls)
        .anyMatch(call -> call.locksKept < 0);
  }

  private boolean frees(String operation, String stuck, List<String> done, long seed) {
    return IntStream.rangeClosed(1, REPEATS)
        .mapToObj(
            times ->
                Stream.concat(Collections.nCopies(times, operation).stream(), Stream.of(stuck)))
        .anyMatch(more -> !play(done, more.toList(), seed).hasStuckCall());
  }

  private History play(List<String> done, List<String> more, long seed) {
    List<String> calls = Stream.concat(done.stream(), more.stream()).toList();
    return runner.alone(Scenario.alone(calls, spec), seed, method -> false);
  }
}
