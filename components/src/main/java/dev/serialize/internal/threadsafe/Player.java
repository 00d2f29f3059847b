package dev.serialize.internal.threadsafe;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.runtime.HeapState;
import dev.serialize.internal.subject.MethodCall;
import dev.serialize.internal.subject.Operations;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The driver of one run: makes the object and the calls of a scenario, and writes the history. */
final class Player<T> {
  /** In model time, how long the threads may take; each further one only if a call has a timer. */
  private static final long[] PATIENCE_MILLIS = {60_000, 3_600_000, 30 * 86_400_000L};

  private static final int MAX_TURNS_FOR_A_FUTURE = 1000;

  private static final String[] NAMES =
      IntStream.rangeClosed(0, Scenario.MAX_PARALLEL_CALLS)
          .mapToObj(lane -> "thread " + lane)
          .toArray(String[]::new);

  private final RunControl control = new RunControl();
  private final Scheduler scheduler = control.scheduler;
  private final Operations<T> spec;
  private final History history;
  private final Scenario scenario;

  /** Null if the threads run freely. */
  private final @Nullable OneAtATime order;

  Player(Operations<T> spec, History history, @Nullable OneAtATime order) {
    this.spec = spec;
    this.history = history;
    this.order = order;
    scenario = history.scenario;
  }

  /** Runs on the main thread of a run, and ends that run: as a failure if the witness fits it. */
  void play(@Nullable Witness witness) throws Throwable {
    if (order != null) {
      order.shiftClock(control);
    }
    T object = requireNonNull(spec.factory.create(), "the factory returned null");
    history.subject = object;
    scheduler.watch(new Waits());
    history.tasks[0] = control.self;
    lane(0, object);
    Thread[] threads = new Thread[scenario.threads];
    control.self.atomic++;
    for (int i = 0; i < threads.length; i++) {
      int lane = i + 1;
      threads[i] = new Thread(() -> lane(lane, object), NAMES[lane]);
      history.tasks[lane] = control.start(threads[i]);
    }
    boolean ended = join(threads);
    control.self.atomic--;
    if (ended) {
      history.tasks[threads.length + 1] = control.self;
      lane(threads.length + 1, object);
    }
    Ending how = control.quietly(() -> conclude(ended, witness));
    throw control.end(how);
  }

  private Ending conclude(boolean ended, @Nullable Witness witness) {
    if (!ended) {
      Diagnosis diagnosis = new Diagnosis(scheduler.threads.all());
      for (Task task : history.tasks) {
        Task holder = task == null ? null : diagnosis.holder(task);
        history.hasSpinner |= task != null && task.op == Op.SPIN;
        history.hasOrphanedLock |= holder != null && (holder.hasEnded() || holder == control.self);
      }
    }
    return witness == null ? Ending.PASS : witness.judge(history, scheduler);
  }

  /** Notes which calls wait for more than a monitor, and which try for a lock in vain. */
  private final class Waits implements Listener {
    @Override
    public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
      history.hasExited |= op == Op.HALT;
      if ((op == Op.CALL || op == Op.LOCK) && site.subject.equals("tryLock")) {
        for (int lane = 0; lane < history.tasks.length; lane++) {
          if (history.tasks[lane] == task && history.current[lane] >= 0) {
            history.calls[history.current[lane]].refusals += op == Op.CALL ? 1 : -1;
          }
        }
      }
    }

    @Override
    public void step(Task task) {
      for (int lane = 0; lane < history.tasks.length; lane++) {
        Task caller = history.tasks[lane];
        int call = history.current[lane];
        if (caller != null && call >= 0 && !caller.isEnabled() && caller.op != Op.ENTER) {
          history.calls[call].waited = true;
        }
      }
    }
  }

  /** Returns whether all have ended. The clock moves only when none of them can. */
  private boolean join(Thread[] threads) {
    int round = 0;
    for (int lane = 1; lane <= threads.length; lane++) {
      while (!requireNonNull(history.tasks[lane]).hasEnded()) {
        try {
          threads[lane - 1].join(order != null ? 0 : PATIENCE_MILLIS[round]);
        } catch (InterruptedException byTheObject) {
          continue;
        }
        if (!requireNonNull(history.tasks[lane]).hasEnded()
            && (++round == PATIENCE_MILLIS.length
                || Arrays.stream(history.tasks)
                    .noneMatch(task -> task != null && task.hasTimer()))) {
          return false;
        }
      }
    }
    return true;
  }

  private void lane(int lane, T object) {
    Task task = scheduler.current();
    for (int index = scenario.start(lane); index < scenario.start(lane + 1); index++) {
      if (scenario.isParallel(index) && index > scenario.start(lane)) {
        // Another thread may come between two calls, so that one ends before its own begins.
        control.giveWay();
      }
      History.Entry call = history.calls[index];
      HeapState state =
          order != null && order.watched.test(scenario.method(index))
              ? control.quietly(
                  () ->
                      new HeapState(
                          object instanceof MethodCall.Pair pair
                              ? List.of(pair.first(), pair.second())
                              : object))
              : null;
      if (order != null) {
        order.nudgeClock(control);
      }
      int locks = task.locks.size();
      history.current[lane] = index;
      call.began = ++history.time;
      try {
        call.result = call(index, object);
      } catch (Throwable thrown) {
        RunControl.passOn(thrown);
        call.thrown = thrown;
        control.quiet(() -> scheduler.calls.abandon(task));
      }
      if (scheduler.ending() != null) {
        throw control.end(requireNonNull(scheduler.ending()));
      }
      call.ended = ++history.time;
      history.current[lane] = -1;
      call.locksKept = task.locks.size() - locks;
      call.changed = state != null && control.quietly(state::hasChanged);
      if (!ResultText.isSimple(call.result)
          && call.result != History.VOID
          && !scenario.isAfter(index)) {
        call.atReturn =
            control.quietly(() -> ResultText.plain(object, ResultText.Depth.BASIC).of(call.result));
      }
    }
  }

  private @Nullable Object call(int index, T object) throws Throwable {
    Operations.Call<T> operation = spec.named(scenario.calls.get(index));
    History.Entry opener =
        scenario.opener[index] < 0 ? null : history.calls[scenario.opener[index]];
    if (opener != null
        && (opener.thrown != null
            || opener.result == History.SKIPPED
            || Boolean.FALSE.equals(opener.result)
            || opener.result == null && operation.needsEarlier())) {
      return History.SKIPPED;
    }
    Object result =
        operation.on(
            object, opener == null || opener.result == History.VOID ? null : opener.result);
    if (!operation.hasResult()) {
      return History.VOID;
    }
    if (result instanceof Future<?> future && canBeAsked(future)) {
      await(future);
    }
    // With no other call under way, a view shows the state.
    return scenario.isAfter(index) && result != object ? ResultText.contents(result) : result;
  }

  /** The program's own would run its code, and a minimal stage throws. */
  private static boolean canBeAsked(Future<?> future) {
    return future instanceof CompletableFuture
        ? future.getClass() == CompletableFuture.class
        : future instanceof FutureTask && future.getClass().getClassLoader() == null;
  }

  /** The work behind a future belongs to the call, unless it needs a timer or a further call. */
  private void await(Future<?> future) {
    for (int turn = 0;
        turn < MAX_TURNS_FOR_A_FUTURE
            && control.quietly(() -> !future.isDone() && hasOwnThreadToRun());
        turn++) {
      control.giveWay();
    }
  }

  private boolean hasOwnThreadToRun() {
    List<Task> callers = Arrays.asList(history.tasks);
    return scheduler.threads.all().stream()
        .anyMatch(task -> task.isEnabled() && !callers.contains(task));
  }
}
