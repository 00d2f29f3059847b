package dev.serialize.internal.session;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.runtime.Run;
import dev.serialize.internal.text.Text;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Notices a run that makes no more steps, because its thread is somewhere that has no hook. Cuts
 * short one that outlasts the {@link Deadline}.
 */
public final class Watchdog extends Thread {
  static final long PERIOD_NANOS = 200_000_000;

  /** A real monitor that is not free by now is held by a thread that we have suspended. */
  private static final long BLOCKED_NANOS = 2_000_000_000;

  /** For so long a run may fail to hear that the time is up. */
  private static final long DEAF_NANOS = 1_000_000_000;

  private static final int COMPUTING_FACTOR = 6;
  private static final int MAX_FRAMES = 20;

  private final Thread host = Thread.currentThread();
  private final long patience;
  private final Deadline deadline;
  private final Consumer<Finding> alarm;
  private volatile boolean stopped;

  /** Given up when memory runs out, so that there is room to say so. */
  @SuppressWarnings("UnusedVariable")
  private byte[] reserve = new byte[1 << 20];

  private Watchdog(Harness harness, Consumer<Finding> alarm) {
    super(null, null, "serialize-watchdog", 0, false);
    patience = harness.settings.options.nanos(Option.PATIENCE);
    deadline = harness.deadline;
    this.alarm = alarm;
    setDaemon(true);
  }

  /**
   * Watches the runs that the calling thread makes. The alarm is called on another thread: once if
   * a run goes on past the deadline, and once if it is stuck.
   */
  public static Watchdog watch(Harness harness, Consumer<Finding> alarm) {
    Watchdog watchdog = new Watchdog(harness, alarm);
    // Under a debugger a thread may stand still for as long as the user likes.
    if (!Debugger.isPresent()) {
      watchdog.start();
    }
    return watchdog;
  }

  public void dismiss() {
    stopped = true;
  }

  @Override
  public void run() {
    while (true) {
      try {
        watch();
        return;
      } catch (OutOfMemoryError e) {
        // The run's own threads will meet it too, and end the run.
        reserve = new byte[0];
      }
    }
  }

  private void watch() {
    Run watched = null;
    long progress = 0;
    // Counted in periods, so that a machine that was suspended meanwhile raises no alarm.
    long still = 0;
    long stuck = 0;
    long late = 0;
    while (true) {
      Internals.park(PERIOD_NANOS);
      Run run = Run.published();
      Thread thread = Gate.holder;
      if (stopped) {
        // That run may be another harness's.
        return;
      }
      late = run == watched ? late : 0;
      if (run != null && deadline.isDue(run)) {
        cut(run);
        late += PERIOD_NANOS;
        if (late == PERIOD_NANOS + DEAF_NANOS) {
          Thread real = ThreadHooks.onFibers || thread == null ? host : thread;
          String suspicion = deadline.suspicionOf(run);
          alarm.accept(
              finding(
                  run,
                  suspicion == null ? Deadline.TIME_UP.message() : suspicion,
                  Traces.clean(real.getStackTrace())));
          if (suspicion != null) {
            return;
          }
        }
      }
      long now = run == null ? 0 : run.scheduler.steps() + run.scheduler.outside.waited();
      if (run == null
          || thread == null
          || run != watched
          || now != progress
          || run.isAwaitingUser()) {
        watched = run;
        progress = now;
        still = 0;
        stuck = 0;
        continue;
      }
      Thread real = ThreadHooks.onFibers ? host : thread;
      StackTraceElement[] stack = Traces.clean(real.getStackTrace());
      State state = real.getState();
      boolean computing =
          state == State.RUNNABLE && (stack.length == 0 || !stack[0].isNativeMethod());
      still += PERIOD_NANOS;
      stuck = computing ? 0 : stuck + PERIOD_NANOS;
      if (still / COMPUTING_FACTOR > patience
          || stuck > (state == State.BLOCKED ? Math.min(patience, BLOCKED_NANOS) : patience)) {
        String doing =
            computing
                ? "has computed without a switch point"
                : state == State.RUNNABLE
                    ? "has been in a native call"
                    : "has been blocked outside the model";
        alarm.accept(
            finding(
                run,
                "thread \""
                    + thread.getName()
                    + "\" "
                    + doing
                    + " for too long; the option 'patience' sets how long",
                stack));
        return;
      }
    }
  }

  /** Asks the run to end, and hurries it to the switch point at which it will. */
  private static void cut(Run run) {
    run.scheduler.askToStop(Deadline.TIME_UP);
    // This races with the run's threads, which at worst costs a period.
    LoopHooks.turnsLeft = 0;
  }

  private static Finding finding(Run run, String message, StackTraceElement[] stack) {
    Finding finding = Finding.of(Ending.inconclusive(message), run.seed());
    StringBuilder text = new StringBuilder("No verdict: " + Text.plain(message) + ".\n\n");
    Arrays.stream(stack)
        .limit(MAX_FRAMES)
        .forEach(
            frame -> text.append("      at ").append(Text.plain(frame.toString())).append('\n'));
    finding.text = text.toString();
    return finding;
  }
}
