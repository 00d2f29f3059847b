package dev.serialize.internal.threadsafe;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** What the runs so far have shown of each method. */
final class Traits {
  /** Methods of these kinds are often documented as not atomic, or as estimates. */
  private static final Pattern NON_ATOMIC =
      Pattern.compile(
          "size|isEmpty|mappingCount|estimatedSize|remainingCapacity|clear|containsValue|toArray|removeIf|fill"
              + "|(add|put|contains|remove|retain|replace|get|invalidate)All.*|forEach.*|drain.*|reduce.*|search.*|sum(ThenReset)?"
              + "|relaxed.*|hasQueued.*|getQueueLength|hasWaitingConsumer|getWaitingConsumerCount");

  final Set<String> called = new TreeSet<>();

  /** The methods of which some call has ended without an exception. */
  final Set<String> returned = new HashSet<>();

  final Set<String> changing = new HashSet<>();
  final Set<String> withResult = new HashSet<>();

  /** The methods that have waited although no other call was under way. */
  final Set<String> waiting = new HashSet<>();

  /** The methods that return views. A view is compared only after the threads have ended. */
  final Set<String> live = new HashSet<>();

  final Variances variances = new Variances();

  /** The methods whose results cannot be compared, and such parts of results. */
  final Set<String> opaque = new TreeSet<>();

  /** The methods that have given two different results for the same arguments. */
  private final Set<String> telling = new HashSet<>();

  /** By operation, its first result. A view reads otherwise after the threads, so it has two. */
  private final Map<String, String> firstResults = new HashMap<>();

  /** The methods that are not called, each with the reason. */
  final Map<String, String> leftOut = new TreeMap<>();

  static boolean isNonAtomic(String method) {
    return NON_ATOMIC.matcher(method).matches();
  }

  void observe(History history) {
    for (int i = 0; i < history.calls.length; i++) {
      History.Entry call = history.calls[i];
      if (call.began > 0 && call.result != History.SKIPPED) {
        String method = history.scenario.method(i);
        called.add(method);
        if (call.ended > 0
            && call.thrown == null
            && returned.add(method)
            && call.result != History.VOID) {
          withResult.add(method);
        }
        if (call.changed) {
          changing.add(method);
        }

        if (history.isLive(i)) {
          live.add(method);
        }
      }
    }
  }

  /** Takes a history in which the calls came one at a time. */
  void observeInOrder(History history) {
    Scenario scenario = history.scenario;
    for (int i = 0; i < history.calls.length; i++) {
      History.Entry call = history.calls[i];
      String method = scenario.method(i);
      if (call.waited || call.isPending()) {
        waiting.add(method);
      }
      if (call.ended == 0 || call.result == History.SKIPPED) {
        continue;
      }
      String result = history.resultAlone(i);
      String operation = scenario.calls.get(i) + scenario.isAfter(i);
      if (!firstResults.computeIfAbsent(operation, unused -> result).equals(result)) {
        telling.add(method);
      }
      if (call.result != null && result.contains(ResultText.OPAQUE)) {
        noteOpaque(history, i, result);
      }
    }
  }

  private void noteOpaque(History history, int call, String result) {
    String method = history.scenario.method(call);
    if (result.equals(History.RETURNS + " " + ResultText.OPAQUE)
        && !ResultText.isView(requireNonNull(history.calls[call].result))) {
      opaque.add(method);
    }
    history.parts(call, Set.of()).entrySet().stream()
        .filter(part -> part.getValue().contains(ResultText.OPAQUE))
        .forEach(part -> opaque.add(History.partOf(method, part.getKey())));
  }

  /** Whether some call of the method has changed the object, waited, or told anything of it. */
  boolean hasEffect(String method) {
    return changing.contains(method) || waiting.contains(method) || telling.contains(method);
  }

  /** Takes a history of one call on a new object, and leaves out a method that is of no use. */
  void screen(History history) {
    Throwable thrown = history.calls[0].thrown;
    String why =
        history.isCutShort()
            ? "does not end"
            : history.hasExited
                ? "exits the JVM"
                : thrown instanceof UnsupportedOperationException ? "is not supported" : "";
    if (!why.isEmpty()) {
      leftOut.put(history.scenario.method(0), why);
    }
  }
}
