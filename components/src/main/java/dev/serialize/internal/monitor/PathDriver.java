package dev.serialize.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The driver of one run: makes the monitor, takes a path, and looks at where that ends. */
final class PathDriver<T> {
  /** How often a call is repeated to get through states that the user's abstraction has alike. */
  static final int MAX_REPEATS = 100;

  private static final int MAX_SELF_INTERRUPTS = 1000;

  /**
   * What a run is to do.
   *
   * @param target the key of the violation that is to end the run as a failure; empty in the search
   * @param unknown whether what the run has come to is new, and so worth a closer look
   */
  record Goal(List<Turn> path, String target, Predicate<PathResult> unknown) {
    /** The run that shows a violation. */
    Goal(List<Turn> path, String target) {
      this(path, target, pathResult -> false);
    }
  }

  private static final ClassValue<Set<Long>> CONSTANTS =
      new ClassValue<>() {
        @Override
        protected Set<Long> computeValue(Class<?> type) {
          return MethodHints.comparedConstants(type);
        }
      };

  private final RunControl control = new RunControl();
  private final MonitorSpec<T> spec;
  private final TurnStrategy strategy;
  private final Goal goal;
  private final PathResult pathResult;
  private final T monitor;
  private final MonitorThreads<T> threads;
  private final List<PathStep> pathSteps = new ArrayList<>();
  private final StateView<T> view;
  private final PathChecks<T> checks;
  private final long limit;

  private PathDriver(
      MonitorSpec<T> spec, T monitor, TurnStrategy strategy, Goal goal, PathResult pathResult) {
    this.spec = spec;
    this.monitor = monitor;
    this.strategy = strategy;
    this.goal = goal;
    this.pathResult = pathResult;
    threads = new MonitorThreads<>(strategy, spec, monitor);
    view = new StateView<>(monitor, spec, threads, pathSteps);
    checks = new PathChecks<>(view, pathResult, goal.target());
    limit = control.quietly(this::limit);
    pathResult.size = limit - 1;
  }

  /** Runs on the main thread of a run, and ends that run. */
  static <T> void take(MonitorSpec<T> spec, TurnStrategy strategy, Goal goal, PathResult pathResult)
      throws Throwable {
    RunControl control = new RunControl();
    control.scheduler.watch(
        new Listener() {
          private int interruptsTaken;

          @Override
          public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
            // A path has one interrupt, so the thread itself sets the flag again and again.
            if (op == Op.INTERRUPT
                && target == task.self
                && ++interruptsTaken == MAX_SELF_INTERRUPTS) {
              String how =
                  "interrupts itself again at " + site + ", so its wait throws at once, for ever";
              stop(task, site, how);
            }
            pathResult.wokeOne |=
                op == Op.NOTIFY && detail >= 0 || op == Op.CALL && site.subject.equals("signal");
          }

          @Override
          public void step(Task task) {
            if (RunControl.loopsForEver(task)) {
              stop(task, task.site, "never leaves the loop at " + task.site);
            }
          }

          private void stop(Task task, Site site, String how) {
            String message = "\"" + task.name() + "\" " + how;
            control.scheduler.stop(
                Ending.failure(FailureKind.LIVELOCK, message, site.toString(), List.of(task)));
          }
        });
    T monitor = requireNonNull(spec.factory.create(), "the factory returned null");
    // From here on the driver gives way only where it says so.
    control.self.atomic++;
    try {
      new PathDriver<>(spec, monitor, strategy, goal, pathResult).follow();
    } catch (UsageException e) {
      pathResult.misuse = e;
      throw control.end(Ending.inconclusive(String.valueOf(e.getMessage())));
    }
    throw control.end(Ending.PASS);
  }

  private long limit() {
    FieldDigest digest = new FieldDigest(0);
    digest.of(monitor);
    if (spec.abstraction == null) {
      pathResult.oversize =
          digest.numbers.stream()
              .filter(size -> size > FieldDigest.MAX_SIZE && size < Integer.MAX_VALUE)
              .findFirst()
              .orElse(0L);
    }
    digest.numbers.addAll(CONSTANTS.get(monitor.getClass()));
    return FieldDigest.limitFor(digest.numbers);
  }

  private void follow() {
    List<Turn> path = goal.path();
    String data = observe();
    for (Turn turn : path.subList(0, Math.max(0, path.size() - 1))) {
      data = step(turn);
    }
    AbstractState state = stateOf(data);
    if (path.isEmpty()) {
      checks.inspect(null, isConsistent());
    } else {
      state = finish(path.get(path.size() - 1), state);
    }
    listMoves();
    pathResult.state = state;
    pathResult.sleepers = AbstractState.sleepers(threads.alive());
    pathResult.fields = digest(limit);
    checks.stranded(path);
    boolean wanted =
        goal.target().isEmpty()
            ? goal.unknown().test(pathResult)
            : goal.target().startsWith("dormancy");
    if (wanted && pathResult.violations.stream().noneMatch(PathViolation::endsPath)) {
      checks.wakeSleepers();
    }
  }

  /**
   * Takes the last turn. With "between empty and full" as one state, only repeats can fill a
   * buffer.
   */
  private AbstractState finish(Turn last, AbstractState before) {
    for (int repeats = 1; ; repeats++) {
      String fields = digest(Long.MAX_VALUE);
      AbstractState state = stateOf(step(last));
      PathStep pathStep = pathSteps.get(pathSteps.size() - 1);
      Caller caller = threads.of(pathStep.thread);
      pathResult.unchanged = fields.equals(digest(Long.MAX_VALUE));
      pathResult.edge = pathStep.label() + (repeats > 1 ? ", " + repeats + " times" : "");
      pathResult.alternatives = List.copyOf(strategy.alternatives);
      pathResult.futile =
          pathStep.began
              && caller != null
              && !caller.task.hasEnded()
              && caller.place() == Caller.Place.BLOCKED
              && !strategy.wentOn
              && pathResult.unchanged
              && !caller.holdsLock();
      checks.inspect(caller, isConsistent());
      boolean plateau =
          spec.abstraction != null
              && goal.target().isEmpty()
              && last.thread() == Turn.FRESH
              && state.key().equals(before.key())
              && !pathResult.unchanged
              && pathResult.violations.isEmpty()
              && pathResult.alternatives.stream().allMatch(count -> count == 1)
              && threads.alive().stream()
                  .allMatch(other -> other.operation.equals(last.operation()) && !other.canGoOn());
      if (!plateau || repeats == MAX_REPEATS) {
        return state;
      }
    }
  }

  private String step(Turn turn) {
    pathResult.path.add(turn);
    PathStep pathStep = threads.take(turn);
    if (pathStep == null) {
      throw control.end(
          Ending.inconclusive(
              "step "
                  + pathResult.path.size()
                  + " of the path ("
                  + turn.word()
                  + ") is no longer possible; the monitor has changed or is not deterministic"));
    }
    pathSteps.add(pathStep);
    pathStep.data = observe();
    pathResult.story.add(pathStep.toString());
    return pathStep.data;
  }

  /** Whether no thread is in the middle of a critical section, so the user's code may look. */
  private boolean isConsistent() {
    return threads.callers.stream().noneMatch(caller -> !caller.resting && caller.holdsLock());
  }

  private String observe() {
    MonitorSpec.Observation<T> abstraction = spec.abstraction;
    if (abstraction == null || !isConsistent()) {
      return "";
    }
    pathResult.observing = true;
    try {
      Object value = abstraction.of(view);
      String text = Arrays.deepToString(new Object[] {value});
      pathResult.observing = false;
      return text.substring(1, text.length() - 1);
    } catch (Throwable e) {
      RunControl.passOn(e);
      throw e instanceof UsageException misuse
          ? misuse
          : new UsageException("the abstraction threw " + RunControl.describe(e), e);
    }
  }

  private AbstractState stateOf(String abstracted) {
    String data = spec.abstraction != null && isConsistent() ? abstracted : digest(limit);
    return AbstractState.of(data, threads.callers, spec.many);
  }

  private String digest(long upTo) {
    return control.quietly(() -> new FieldDigest(upTo).of(monitor));
  }

  /** One move for each kind of thread: the others of its kind would lead to the same state. */
  private void listMoves() {
    Set<String> kinds = new HashSet<>();
    boolean busy = false;
    for (Caller caller : threads.alive()) {
      boolean first = kinds.add(caller.kind());
      busy |= caller.canGoOn();
      pathResult.someoneWoken |= caller.canGoOn() && caller.waits;
      pathResult.paused += caller.canGoOn() && !caller.waits && caller.introduced ? 1 : 0;
      if (first && caller.resting) {
        spec.after(caller.done)
            .forEach(next -> pathResult.calls.add(new Turn(caller.task.id, next)));
      } else if (first && caller.task.isEnabled()) {
        pathResult.onward.add(new Turn(caller.task.id, ""));
      }
    }
    kinds.clear();
    for (Caller caller : threads.alive()) {
      if (!caller.finished) {
        pathResult.inCalls.add(caller.task.id);
      }
      if (!busy
          && caller.introduced
          && caller.place() == Caller.Place.WAITING
          && kinds.add(caller.kind())) {
        pathResult.waiters.put(caller.task.id, caller.operation);
        Shadow monitor = caller.task.op == Op.WAKE ? caller.task.target : null;
        if (caller.task.isDormant() && (monitor == null || monitor.owner() == null)) {
          pathResult.interrupts.add(new Turn(caller.task.id, Turn.INTERRUPT));
        }
      }
    }
    if (!busy && control.scheduler.clock.hasTimers()) {
      pathResult.onward.add(new Turn(Task.CLOCK, ""));
    }
    spec.after(List.of()).forEach(name -> pathResult.calls.add(new Turn(Turn.FRESH, name)));
  }
}
