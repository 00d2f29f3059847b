package dev.serialize.internal.threadsafe;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Verdict;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the calls of one run have done. The player fills it in as it goes. */
final class History {
  static final String RETURNS = "returns";
  static final String STUCK = "is stuck";
  static final String NOT_BEGUN = "has not begun";
  static final String NOT_MADE = "is not made";
  static final String THROWS = "throws ";

  /** Stands for a call that its protocol did not come to. */
  static final Object SKIPPED = new Object();

  static final Object VOID = new Object();

  /** One call. Its times count the beginnings and ends of all calls, from 1; 0 is never. */
  static final class Entry {
    int began;
    int ended;
    @Nullable Object result;
    @Nullable Throwable thrown;

    /** The text of a result that could still change, as it was when the call returned. */
    @Nullable String atReturn;

    /** Whether its thread has waited for a signal or a time. */
    boolean waited;

    /** How many more times it has tried for a lock than it has got one. */
    int refusals;

    /** Set only in the runs that watch for it. */
    boolean changed;

    /** By how many locks its thread holds more than before. */
    int locksKept;

    /** Whether it has found a lock taken, and says that it did nothing. */
    boolean hasGivenUp() {
      return refusals > 0
          && ended > 0
          && (result == null
              || result == VOID
              || result instanceof Boolean done && !done
              || result instanceof Integer number && number < 0
              || result instanceof Optional<?> optional && optional.isEmpty());
    }

    boolean isPending() {
      return began > 0 && ended == 0;
    }
  }

  final Scenario scenario;
  final Entry[] calls;

  /** By lane. */
  final @Nullable Task[] tasks;

  /** By lane, the call that it is in; -1 between calls. */
  final int[] current;

  /** Null until it has been made. */
  @Nullable Object subject;

  /** Whether a stuck call waits for a lock that a thread which has ended still holds. */
  boolean hasOrphanedLock;

  /** Whether a stuck call spins. */
  boolean hasSpinner;

  boolean hasExited;

  /** Whether the object has started threads. */
  boolean hasOwnThreads;

  /** Whether the clock has jumped to a timer. */
  boolean hasTicked;

  Ending ending = Ending.PASS;
  int time;

  /** Caches {@link #results(Set)}, for the set in {@code masked}. */
  private String[] results = {};

  private @Nullable Set<String> masked;

  History(Scenario scenario) {
    this.scenario = scenario;
    calls = new Entry[scenario.size()];
    Arrays.setAll(calls, i -> new Entry());
    tasks = new Task[scenario.threads + 2];
    current = new int[tasks.length];
    Arrays.fill(current, -1);
  }

  /** Names a part of a method's results, as in {@code snapshot().takenAt}. */
  static String partOf(String method, String part) {
    return method + "()." + part;
  }

  /** What each call has come to, in words, without the parts that the set names. */
  String[] results(Set<String> varying) {
    if (!varying.equals(masked)) {
      masked = varying;
      results =
          results(
              ResultText.Depth.FULL,
              (call, part) -> varying.contains(partOf(scenario.method(call), part)));
    }
    return results;
  }

  /** The same, for a test of a call's number and a part's name. No call may still be running. */
  String[] results(ResultText.Depth detail, BiPredicate<Integer, String> isMasked) {
    ResultText text = ResultText.numbering(subject == null ? VOID : subject, detail);
    String[] texts = new String[calls.length];
    Arrays.setAll(texts, i -> describe(calls[i], text, part -> isMasked.test(i, part)));
    return texts;
  }

  /** What one call has come to, with all its parts and with no regard to the other calls. */
  String resultAlone(int call) {
    return describe(calls[call], plainText(ResultText.Depth.FULL), part -> false);
  }

  /** By name, the texts of those parts of a call's result that the set does not name. */
  Map<String, List<String>> parts(int call, Set<String> varying) {
    ResultText text = plainText(ResultText.Depth.FULL);
    describe(calls[call], text, part -> varying.contains(partOf(scenario.method(call), part)));
    text.parts.values().forEach(Collections::sort);
    return text.parts;
  }

  private ResultText plainText(ResultText.Depth detail) {
    return ResultText.plain(requireNonNull(subject), detail);
  }

  private static String describe(Entry call, ResultText text, Predicate<String> isMasked) {
    if (call.ended == 0) {
      return call.began == 0 ? NOT_BEGUN : STUCK;
    } else if (call.thrown != null) {
      return THROWS + call.thrown.getClass().getSimpleName();
    }
    return call.result == VOID
        ? RETURNS
        : call.result == SKIPPED ? NOT_MADE : RETURNS + " " + text.of(call.result, isMasked);
  }

  /** Whether the call's result has changed since it was returned, as a view does. */
  boolean isLive(int index) {
    Entry call = calls[index];
    return call.atReturn != null
        && !call.atReturn.equals(plainText(ResultText.Depth.BASIC).of(call.result));
  }

  /** The history of the other calls. */
  History without(IntPredicate dropped) {
    History rest = new History(scenario.without(dropped));
    int[] kept = IntStream.range(0, calls.length).filter(dropped.negate()).toArray();
    Arrays.setAll(rest.calls, i -> calls[kept[i]]);
    rest.subject = subject;
    rest.ending = ending;
    rest.hasTicked = hasTicked;
    return rest;
  }

  boolean precedes(int first, int second) {
    return calls[first].ended > 0 && calls[first].ended < calls[second].began;
  }

  boolean hasStuckCall() {
    return Arrays.stream(calls).anyMatch(Entry::isPending);
  }

  /** How the run has failed other than by a call that is stuck; empty if it has not. */
  String crash() {
    FailureKind kind = ending.kind();
    return kind == FailureKind.EXCEPTION
            || kind == FailureKind.EXIT
            || kind == FailureKind.RACE
            || kind == FailureKind.INVARIANT
        ? ending.signature()
        : "";
  }

  boolean isCutShort() {
    return ending.verdict() == Verdict.INCONCLUSIVE;
  }
}
