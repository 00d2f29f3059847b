package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.experiment.NoSwitch;
import dev.serialize.internal.experiment.NoTimeout;
import dev.serialize.internal.experiment.Remedies;
import dev.serialize.internal.experiment.Remedy;
import dev.serialize.internal.experiment.Retest;
import dev.serialize.internal.experiment.Steered;
import dev.serialize.internal.journal.Event;
import dev.serialize.internal.journal.Inspector;
import dev.serialize.internal.model.AccessMode;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.StaleRead;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.report.Cause;
import dev.serialize.internal.report.DecidingOrder;
import dev.serialize.internal.report.FaultCauses;
import dev.serialize.internal.report.HiddenHang;
import dev.serialize.internal.report.OrderCauses;
import dev.serialize.internal.report.RunHistory;
import dev.serialize.internal.report.SignalCauses;
import dev.serialize.internal.report.StaleCauses;
import dev.serialize.internal.report.SuspectOrder;
import dev.serialize.internal.report.UncheckedWait;
import dev.serialize.internal.report.WindowCauses;
import dev.serialize.internal.rewrite.Sites;
import dev.serialize.internal.runtime.Coroutines;
import dev.serialize.internal.runtime.HeapInspector;
import dev.serialize.internal.runtime.JdkSynchronizer;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.shrink.Reordering;
import dev.serialize.internal.shrink.Reorderings;
import dev.serialize.internal.shrink.Step;
import dev.serialize.internal.strategy.RoundRobin;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cause of a failure by experiment: it tries one remedy after another, until one holds.
 */
final class Investigation {
  private static final int MAX_ORDERS = 3;

  /** For so many steps at least, a remedy lets the other threads go first. */
  private static final int LEAST_PATIENCE = 2000;

  /** The most windows, or fields that need to be volatile, that one cause may consist of. */
  private static final int MAX_PARTS = 4;

  /**
   * What has been found.
   *
   * @param source the run that has the cause's evidence
   * @param segments the schedule that shows it best
   * @param method the name of the one that has the cause's window, if there is one
   */
  record Result(Cause cause, RunHistory source, List<Segment> segments, @Nullable String method) {
    Result(Cause cause, RunHistory source, List<Segment> segments) {
      this(cause, source, segments, null);
    }
  }

  private final Reruns reruns;
  private final List<Segment> segments;
  private final RunHistory history;
  private @Nullable Experiment experiment;

  /** What {@link #triedLast} has shown, by thread and site. Several suspicions may lead to one. */
  private final Map<List<Long>, String> wentLast = new HashMap<>();

  /** Takes the failing schedule, and its run. */
  Investigation(Reruns reruns, List<Segment> segments, RunHistory history) {
    this.reruns = reruns;
    this.segments = segments;
    this.history = history;
  }

  /** Whether a failure needs experiments. A deadlock or a race is its own proof. */
  static boolean isNeeded(RunHistory history) {
    FailureKind kind = history.ending.kind();
    return !history.ending.faults().isEmpty()
        || kind != FailureKind.DEADLOCK
            && kind != FailureKind.RACE
            && (history.tasks.stream().filter(task -> !task.isJvm()).count() > 1
                || OrderCauses.delay(history) != null
                || OrderCauses.collection(history) != null);
  }

  /** Returns null if the experiments add nothing to what the run shows. */
  @Nullable Result run() {
    if (!history.ending.faults().isEmpty()) {
      return faults();
    }
    StaleRead stale = history.ending.stale();
    if (stale != null) {
      return found(staleRead(stale));
    }
    HiddenHang hang = hiddenHang();
    Result found = hang != null && hang.isDeadlock() ? null : ofOrder();
    if (hang == null) {
      return found;
    }
    return found == null || !found.cause().isProven()
        ? found(hang.cause(null))
        : new Result(
            hang.hasSeveralStuck() ? hang.cause(found.cause()) : hang.beside(found.cause()),
            found.source(),
            found.segments(),
            found.method());
  }

  private @Nullable HiddenHang hiddenHang() {
    Event wait = HiddenHang.expiredWait(history);
    if (wait == null) {
      return null;
    }
    Limit limit =
        reruns.share(0.25).withCount(2 * NoTimeout.FAR_LONGER * (history.journal.steps() + 1000));
    RunHistory hung =
        reruns.watch(
            remedy -> new Steered(Replay.lenient(segments, new RoundRobin()), remedy, limit),
            () -> new NoTimeout(wait.task.lineage, wait.step),
            step -> false);
    return hung == null
            || hung.tasks.stream()
                .anyMatch(
                    task -> task.lineage == wait.task.lineage && Coroutines.hasOtherTimers(task))
        ? null
        : HiddenHang.of(history, wait, hung);
  }

  private @Nullable Result ofOrder() {
    Event cleared = OrderCauses.collection(history);
    String proof =
        cleared == null
            ? ""
            : experiment().of(() -> Remedies.without(Choice.Topic.COLLECTION)).proof();
    if (cleared != null && !proof.isEmpty()) {
      return found(OrderCauses.collection(history, cleared, proof));
    }
    SignalCauses signals =
        history.ending.kind() == FailureKind.DORMANCY ? new SignalCauses(history) : null;
    Cause cause =
        signals == null ? uncheckedWait() : signals.wasPassedOver() ? missingSignal(signals) : null;
    cause = cause != null ? cause : spuriousWakeUp();
    if (cause != null) {
      return found(cause);
    }
    Reorderings reorderings = new Reorderings(segments, reruns, reruns.share(0.6));
    DecidingOrder first = next(reorderings, false);
    DecidingOrder order = signals != null && signals.isProven() ? null : first;
    for (int i = 1; order != null; i++) {
      Result result = windows(order);
      if (result != null) {
        return result;
      }
      order = i < MAX_ORDERS ? next(reorderings, true) : null;
    }
    return signals != null ? dormancy(signals, first) : timeOrOrder(first);
  }

  /** If the failure also comes with no fault, that run is the one to explain. */
  private @Nullable Result faults() {
    Supplier<Remedy> none = () -> Remedies.without(Choice.Topic.FAULT);
    Experiment.Result result = experiment().of(none);
    if (result.held()) {
      return found(FaultCauses.tried(history, result.proof()));
    }
    List<Segment> again =
        result.failure() < 0 ? null : experiment().schedule(result.failure(), none);
    if (again == null) {
      return null;
    }
    List<Segment> simplest = reruns.shrink(again);
    RunHistory plain = reruns.watch(() -> Replay.strict(simplest, new RoundRobin()), step -> true);
    if (plain == null || !plain.ending.faults().isEmpty()) {
      return null;
    }
    Result found = isNeeded(plain) ? new Investigation(reruns, simplest, plain).run() : null;
    return found != null || plain.cause == null ? found : new Result(plain.cause, plain, simplest);
  }

  private Experiment experiment() {
    if (experiment == null) {
      experiment = new Experiment(reruns, segments);
    }
    return experiment;
  }

  private @Nullable Result found(@Nullable Cause cause) {
    return cause == null ? null : new Result(cause, history, segments);
  }

  /** With the schedule in which the two steps are closest, unless that is the less simple. */
  private Result found(Cause cause, DecidingOrder order) {
    boolean isSimple = order.failing().journal.preemptions() <= history.journal.preemptions();
    List<Segment> closest = isSimple ? reruns.record(order.steps.failing()) : null;
    return new Result(cause, order.failing(), closest != null ? closest : segments);
  }

  private @Nullable DecidingOrder next(Reorderings reorderings, boolean preemptionsOnly) {
    Reordering steps = reorderings.next(preemptionsOnly);
    reruns.noteShortOfTime(reorderings.isOver());
    if (steps == null) {
      return null;
    }
    LongPredicate near = step -> DecidingOrder.wantsStacks(steps, step);
    RunHistory failing = reruns.watch(steps.failing(), near);
    RunHistory passing = reruns.watch(steps.passing(), near);
    return failing == null
            || passing == null
            || passing.ending.verdict() != Verdict.PASS
            || !failing.ending.signature().equals(history.ending.signature())
        ? null
        : DecidingOrder.of(steps, failing, passing);
  }

  /** Closes the order's window, and then that of each run which still fails. */
  private @Nullable Result windows(DecidingOrder order) {
    List<DecidingOrder> closed = new ArrayList<>();
    DecidingOrder next = order.window() == null ? null : order;
    while (next != null && closed.size() < MAX_PARTS) {
      closed.add(next);
      Experiment.Result result = experiment().of(closing(closed));
      if (result.held()) {
        Experiment.Result without =
            closed.size() == 1 ? null : experiment().of(closing(closed.subList(1, closed.size())));
        boolean isNeedless = without != null && without.held();
        List<DecidingOrder> needed = closed.subList(isNeedless ? 1 : 0, closed.size());
        Cause cause =
            WindowCauses.of(needed, (isNeedless ? requireNonNull(without) : result).proof());
        List<Segment> other = isNeedless ? reruns.record(needed.get(0).steps.failing()) : null;
        DecidingOrder first = needed.get(0);
        List<Segment> shown = other != null ? other : found(cause, first).segments();
        return new Result(cause, first.failing(), shown, WindowCauses.methodOf(first));
      }
      List<Segment> again =
          result.failure() < 0 ? null : experiment().schedule(result.failure(), closing(closed));
      next = again == null ? null : anotherWindow(reruns.shrink(again, closing(closed)), closed);
    }
    return null;
  }

  private static Supplier<Remedy> closing(List<DecidingOrder> orders) {
    List<NoSwitch.Window> windows =
        orders.stream().map(order -> requireNonNull(order.window())).toList();
    return () -> new NoSwitch(windows);
  }

  private @Nullable DecidingOrder anotherWindow(List<Segment> failing, List<DecidingOrder> known) {
    Reorderings reorderings = new Reorderings(failing, reruns, reruns.share(0.5));
    for (int i = 0; i < MAX_ORDERS; i++) {
      DecidingOrder order = next(reorderings, false);
      NoSwitch.Window window = order == null ? null : order.window();
      if (order == null
          || window != null && known.stream().noneMatch(other -> window.equals(other.window()))) {
        return order;
      }
    }
    return null;
  }

  private @Nullable Result timeOrOrder(@Nullable DecidingOrder order) {
    // Time and order may only have set the scene for a switch in a window that no remedy has
    // closed.
    boolean hasWindow = order != null && order.window() != null && order.steps.opening() != null;
    Event wait = order == null || hasWindow ? null : OrderCauses.expiredWait(order);
    // A tool sleeps between its looks for an event, so that sleep is not to blame.
    String last =
        order != null && wait != null && wait.op == Op.SLEEP && wait.inJdk ? triedLast(order) : "";
    if (order != null && !last.isEmpty()) {
      return found(OrderCauses.unordered(order, last), order);
    }
    Event delay = hasWindow ? null : OrderCauses.delay(history);
    String proof = wait == null && delay == null ? "" : experiment().of(Remedies::noDelay).proof();
    if (!proof.isEmpty() && order != null && wait != null) {
      return found(OrderCauses.timing(order, wait, proof), order);
    } else if (!proof.isEmpty() && delay != null) {
      return found(OrderCauses.delay(history, delay, proof));
    } else if (order == null) {
      int failures = experiment().failuresIfAll();
      Cause suspect = failures > 0 ? null : suspectOrder();
      if (suspect != null) {
        return found(suspect);
      }
      return found(
          OrderCauses.notKnown(
              history,
              failures > 0
                  ? "Tried: it also fails in "
                      + Text.count(failures, "run")
                      + " with other orders of the threads, and passes in none."
                  : "Tried: no pair of steps was found whose order decides."));
    }
    Cause suspect = hasWindow && !order.isConflict() ? suspectOrder() : null;
    if (suspect != null) {
      return found(suspect);
    }
    proof = hasWindow && !order.isConflict() ? "" : triedLast(order);
    return found(
        proof.isEmpty()
            ? OrderCauses.notKnown(
                order,
                "Tried: the order below decides this run, but no remedy made every failure go away.")
            : OrderCauses.unordered(order, proof),
        order);
  }

  private String triedLast(DecidingOrder order) {
    Step rival = order.steps.rival();
    return rival.isTick() ? "" : triedLast(rival.thread(), rival.site().key);
  }

  /** What comes of having a thread go last at the site with this key. */
  private String triedLast(long thread, long site) {
    long patience = Math.max(LEAST_PATIENCE, history.journal.steps());
    return wentLast.computeIfAbsent(
        List.of(thread, site),
        unused -> experiment().of(() -> Remedies.goLast(thread, site, patience)).proof());
  }

  /** Where no two runs have been found that differ in one order, a suspect may still be proven. */
  private @Nullable Cause suspectOrder() {
    Cause cause = firstProven(SuspectOrder.ofPreemptions(history, MAX_ORDERS));
    return cause != null
        ? cause
        : firstProven(
            reruns.suspects(segments).likeliest(MAX_ORDERS).stream()
                .flatMap(suspect -> Stream.ofNullable(SuspectOrder.of(history, suspect)))
                .toList());
  }

  private @Nullable Cause firstProven(List<SuspectOrder> orders) {
    for (SuspectOrder order : orders) {
      String proof = triedLast(order.first().task.lineage, order.first().place.key);
      if (!proof.isEmpty()) {
        return OrderCauses.unordered(history, order, proof);
      }
    }
    return null;
  }

  private @Nullable Result dormancy(SignalCauses signals, @Nullable DecidingOrder order) {
    Cause tried = signals.wasPassedOver() ? null : missingSignal(signals);
    Cause cause = tried != null ? tried : signals.find("");
    return found(order == null ? cause : OrderCauses.beside(cause, order));
  }

  private @Nullable Cause missingSignal(SignalCauses signals) {
    Site site = signals.suspect();
    String proof =
        site == null
            ? ""
            : experiment().of(() -> Remedies.wakeUp(site, JdkSynchronizer::signal)).proof();
    return proof.isEmpty() ? null : signals.find(proof);
  }

  private @Nullable Cause spuriousWakeUp() {
    String proof =
        history.journal.spuriousPlace() == Site.NONE
            ? ""
            : experiment().of(() -> Remedies.without(Choice.Topic.SPURIOUS)).proof();
    return proof.isEmpty() ? null : OrderCauses.spurious(history, proof);
  }

  private @Nullable Cause uncheckedWait() {
    UncheckedWait wait = UncheckedWait.find(history);
    if (wait == null) {
      return null;
    }
    Inspector inspector = new HeapInspector();
    Function<Listener.Read, @Nullable Object> values =
        read -> {
          Object value = inspector.value(read.target(), read.offset(), read.site());
          return value != null ? value : inspector.size(read.target());
        };
    String proof = experiment().of(() -> new Retest(wait.site(), values)).proof();
    return proof.isEmpty() ? null : wait.cause(proof);
  }

  /**
   * Makes the accesses volatile that the fix names, and then those of each run which still fails.
   */
  private @Nullable Cause staleRead(StaleRead first) {
    Experiment control = experiment();
    List<StaleRead> reads = new ArrayList<>();
    Map<Site, AccessMode> mended = new HashMap<>();
    for (StaleRead next = first; next != null && reads.size() < MAX_PARTS; ) {
      int before = mended.size();
      for (Site site : Sites.ofProgram()) {
        if (site.isRelaxed() && StaleCauses.isMended(next, site)) {
          mended.put(site, requireNonNull(site.mode));
        }
      }
      if (mended.size() == before) {
        break;
      }
      reads.add(next);
      Experiment.Result result;
      try {
        mended.keySet().forEach(site -> site.mode = AccessMode.VOLATILE);
        result = control.of(() -> Remedy.NONE);
      } finally {
        mended.forEach((site, mode) -> site.mode = mode);
      }
      if (result.failure() < 0) {
        return result.held() ? StaleCauses.tried(history, reads, result.proof()) : null;
      }
      next = result.stale();
    }
    return reads.isEmpty() ? null : StaleCauses.unmended(history, first);
  }
}
