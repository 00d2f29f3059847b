package dev.serialize.internal.experiment;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A failing run in which one wait has no timeout, to see what that timeout has cut short. Periodic
 * timers may keep a hung run going, so it counts as hung once the wait has lasted far longer.
 */
public final class NoTimeout implements Strategy, Listener {
  public static final int FAR_LONGER = 5;

  private final Strategy replay;
  private final long thread;
  private final long step;
  private final Limit limit;
  private @Nullable Task waiter;
  private long giveUp;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  /** Takes the lineage of the thread, the step in which it begins to wait, and the most steps. */
  public NoTimeout(List<Segment> failing, long thread, long step, Limit limit) {
    replay = Replay.lenient(failing, new RoundRobin());
    this.thread = thread;
    this.step = step;
    this.limit = limit;
  }

  /** Comes as the strategy's, and again as the listener's. */
  @Override
  public void begin(Scheduler started) {
    if (scheduler != started) {
      scheduler = started;
      started.outside.setPatience(Math.max(0, limit.nanosLeft()));
      started.watch(this);
      replay.begin(started);
    }
  }

  @Override
  public boolean needsEveryShadow() {
    return false;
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
  public Task pick(Candidates candidates, Task last) {
    if (!limit.allowsStep(scheduler.steps(), last) || waiter != null && !waiter.isDormant()) {
      scheduler.stop(Ending.inconclusive("the wait has ended, or the experiment took too long"));
    } else if (waiter != null && scheduler.clock.now() > giveUp && !hasThreads(candidates)) {
      scheduler.stop(new Diagnosis(scheduler.threads.all()).stuck(task -> !task.hasTimer()));
    }
    return replay.pick(candidates, last);
  }

  private static boolean hasThreads(Candidates candidates) {
    return Remedy.anyThread(candidates, task -> true) != null;
  }

  @Override
  public Choice.Option choose(Choice choice) {
    return replay.choose(choice);
  }
}
