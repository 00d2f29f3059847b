package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one run has seen at the end of its path. The driver fills it in as it goes. */
final class PathResult {
  /** The path as it was taken, which is longer than was asked for if its last call was repeated. */
  final List<Turn> path = new ArrayList<>();

  final List<String> story = new ArrayList<>();
  final List<PathViolation> violations = new ArrayList<>();

  /** Null if the run ended on the way. */
  @Nullable AbstractState state;

  /** How many waiting or woken threads there are of each kind. */
  List<Integer> sleepers = List.of();

  /** The default abstraction, which may be finer than the user's. */
  String fields = "";

  /** Whether a notification has woken one thread where there may have been more. */
  boolean wokeOne;

  /** The largest number in the new monitor that could be its capacity. */
  long size;

  String edge = "";
  List<Integer> alternatives = List.of();

  /** What threads that are there can do next, and what new calls could come. */
  final List<Turn> onward = new ArrayList<>();

  final List<Turn> calls = new ArrayList<>();

  /**
   * If nothing can happen without a new call: the oldest waiter of each kind, and its operation.
   */
  final Map<Integer, String> waiters = new LinkedHashMap<>();

  /** The threads whose calls have not ended. */
  final Set<Integer> inCalls = new HashSet<>();

  /** Those waiters that nothing but their wait keeps from answering an interrupt. */
  final List<Turn> interrupts = new ArrayList<>();

  /** Whether a woken thread could go on, so that a new call would barge. */
  boolean someoneWoken;

  int paused;

  /** Whether the last call blocked before it had done anything, which is like not making it. */
  boolean futile;

  /**
   * What it would mean if a thread that waits with a lock could never be woken; null if none does.
   */
  @Nullable PathViolation ifForEver;

  boolean stalled;

  /** What the last call threw, and whether it did so at once and changed nothing. */
  @Nullable Throwable thrown;

  boolean atOnce;
  boolean unchanged;

  /** Set while the user's abstraction or a requirement runs. */
  boolean observing;

  @Nullable UsageException misuse;

  /** A size in the initial state that is too large for the default abstraction, or 0. */
  long oversize;

  /** The state, with sleepers counted up to a limit and, if asked for, with its fields. */
  String key(int limit, boolean detailed) {
    return requireNonNull(state).key()
        + sleepers.stream().map(count -> Math.min(count, limit)).toList()
        + (detailed ? fields : "");
  }
}
