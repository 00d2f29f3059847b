package dev.serialize.internal.experiment;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * A failing run in which one wait has no timeout, to see what that timeout has cut short. Periodic
 * timers may keep a hung run going, so it counts as hung once the wait has lasted far longer.
 */
public final class NoTimeout implements Remedy {
  public static final int FAR_LONGER = 5;

  private final long thread;
  private final long step;
  private @Nullable Task waiter;
  private long giveUp;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  /** Takes the lineage of the thread, and the step in which it begins to wait. */
  public NoTimeout(long thread, long step) {
    this.thread = thread;
    this.step = step;
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (waiter == null
        && op == Op.TIME
        && detail == Detail.SETS_TIMER.value()
        && task.lineage == thread
        && scheduler.steps() >= step) {
      waiter = task;
      long timeout = scheduler.threads.dropTimeout(task);
      giveUp = scheduler.clock.now() + FAR_LONGER * Math.min(timeout, Long.MAX_VALUE / 100);
    }
  }

  @Override
  public Task steer(Candidates candidates, Task wanted) {
    if (waiter != null && !waiter.isDormant()) {
      scheduler.stop(Ending.inconclusive("the wait has ended"));
    } else if (waiter != null && scheduler.clock.now() > giveUp && !hasThreads(candidates)) {
      scheduler.stop(new Diagnosis(scheduler.threads.all()).stuck(task -> !task.hasTimer()));
    }
    return wanted;
  }

  private static boolean hasThreads(Candidates candidates) {
    return Remedy.anyThread(candidates, task -> true) != null;
  }
}
