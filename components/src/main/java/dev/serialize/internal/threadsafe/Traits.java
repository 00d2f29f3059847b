package dev.serialize.internal.threadsafe;

import static java.util.Objects.requireNonNull;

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

  /** Those that have ended without an exception. */
  final Set<String> returned = new HashSet<>();

  final Set<String> changing = new HashSet<>();
  final Set<String> withResult = new HashSet<>();

  /** Those that have waited although no other call was under way. */
  final Set<String> waiting = new HashSet<>();

  /** Those whose results are views, which count only when no other call is under way. */
  final Set<String> live = new HashSet<>();

  /** Those whose results differ by themselves, and are not compared. */
  final Set<String> unstable = new TreeSet<>();

  /** Those whose results cannot be compared. */
  final Set<String> opaque = new TreeSet<>();

  /** Those that are not called, each with the reason. */
  final Map<String, String> leftOut = new TreeMap<>();

  static boolean isNonAtomic(String method) {
    return NON_ATOMIC.matcher(method).matches();
  }

  void observe(History history) {
    for (int i = 0; i < history.calls.length; i++) {
      History.Call call = history.calls[i];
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
        if (ResultText.OPAQUE.equals(call.atReturn)
            && !ResultText.isView(requireNonNull(call.result))) {
          opaque.add(method);
        }
        if (history.isLive(i)) {
          live.add(method);
        }
      }
    }
  }

  /** Takes a history in which the calls came one at a time. */
  void observeWaits(History history) {
    for (int i = 0; i < history.calls.length; i++) {
      if (history.calls[i].waited || history.calls[i].isPending()) {
        waiting.add(history.scenario.method(i));
      }
    }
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
