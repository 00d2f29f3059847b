package dev.serialize.internal.threadsafe;

import dev.serialize.internal.subject.Operations;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A few calls first, some threads with a few calls each, and a few calls after. Calls are numbered
 * in that order. Each has a lane: 0 for those before, then one for each thread, then one more.
 */
final class Scenario {
  /** The orders of more calls than these would be too many to try. */
  static final int MAX_PARALLEL_CALLS = 9;

  final List<List<String>> lanes = new ArrayList<>();
  final List<String> calls = new ArrayList<>();
  final int threads;

  /** By lane, its first call; and at the end the number of calls. */
  private final int[] starts;

  final int[] laneOf;

  /** By call, the one whose result it is given, or -1. */
  final int[] opener;

  private final Operations<?> spec;
  private boolean isWhole = true;

  Scenario(
      List<String> before, List<List<String>> parallel, List<String> after, Operations<?> spec) {
    this.spec = spec;
    lanes.add(before);
    parallel.stream().filter(lane -> !lane.isEmpty()).forEach(lanes::add);
    lanes.add(after);
    threads = lanes.size() - 2;
    starts = new int[lanes.size() + 1];
    for (int lane = 0; lane < lanes.size(); lane++) {
      calls.addAll(lanes.get(lane));
      starts[lane + 1] = calls.size();
    }
    calls.forEach(spec::named);
    if (threads > 1 && start(threads + 1) - start(1) > MAX_PARALLEL_CALLS) {
      throw new UsageException(
          "the threads of a scenario have at most " + MAX_PARALLEL_CALLS + " calls in all");
    }
    laneOf = new int[calls.size()];
    opener = new int[calls.size()];
    for (int lane = 0; lane < lanes.size(); lane++) {
      Arrays.fill(laneOf, start(lane), start(lane + 1), lane);
      List<Integer> open = new ArrayList<>();
      for (int call = start(lane); call < start(lane + 1); call++) {
        opener[call] = takeOpener(calls.get(call), open);
        open.add(0, call);
      }
    }
  }

  private int takeOpener(String name, List<Integer> open) {
    Set<String> earlier = new HashSet<>();
    for (List<String> protocol : spec.protocols) {
      int place = protocol.indexOf(name);
      if (place > 0) {
        earlier.add(protocol.get(place - 1));
      }
    }
    for (int i = 0; i < open.size(); i++) {
      if (earlier.contains(calls.get(open.get(i)))) {
        return open.remove(i);
      }
    }
    isWhole &= earlier.isEmpty();
    return -1;
  }

  /** Whether each later call of a protocol has the earlier one before it. */
  boolean isWhole() {
    return isWhole;
  }

  int size() {
    return calls.size();
  }

  int start(int lane) {
    return starts[lane];
  }

  boolean isParallel(int call) {
    return laneOf[call] >= 1 && laneOf[call] <= threads;
  }

  boolean isAfter(int call) {
    return laneOf[call] > threads;
  }

  List<String> parallelCalls() {
    return calls.subList(start(1), start(threads + 1));
  }

  String method(int call) {
    return Operations.methodOf(calls.get(call));
  }

  /** Without the calls that pass the test. */
  Scenario without(IntPredicate dropped) {
    List<List<String>> kept = new ArrayList<>();
    for (int lane = 0; lane < lanes.size(); lane++) {
      kept.add(
          IntStream.range(start(lane), start(lane + 1))
              .filter(dropped.negate())
              .mapToObj(calls::get)
              .toList());
    }
    return new Scenario(kept.get(0), kept.subList(1, threads + 1), kept.get(threads + 1), spec);
  }

  /** With the first call of a thread made before the threads start. */
  Scenario advancing(int lane) {
    List<String> before = new ArrayList<>(lanes.get(0));
    before.add(lanes.get(lane).get(0));
    List<List<String>> parallel = new ArrayList<>(lanes.subList(1, threads + 1));
    parallel.set(lane - 1, lanes.get(lane).subList(1, lanes.get(lane).size()));
    return new Scenario(before, parallel, lanes.get(threads + 1), spec);
  }

  /** One thread that makes these calls. */
  static Scenario alone(List<String> sequence, Operations<?> spec) {
    return new Scenario(List.of(), List.of(sequence), List.of(), spec);
  }
}
