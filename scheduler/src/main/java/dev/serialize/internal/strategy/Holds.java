package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Another strategy, from which some {@link Hold}s hide their threads. No count of unrelated steps
 * decides where a hold begins or ends. A thread is let go early only if nothing else can run, or if
 * its hold has run out of patience.
 */
public final class Holds implements Strategy {
  /** While threads that never wait keep the run busy, a timer fires once in so many steps. */
  private static final int STEPS_PER_TICK = 256;

  /** A loop that counts nothing may never end, so its steps use up a long patience sooner. */
  private static final int LONG_PATIENCE = 8192;

  /** Odd, so that the timers' turn still comes. */
  private static final int ENDLESS_COST = 63;

  private final Hold[] holds;
  private final Strategy rest;
  private final Rng rng;
  private final List<Task> hidden = new ArrayList<>();

  /** How many threads are held. */
  private int count;

  /** The thread that has taken the latest step, unless that was the clock's. */
  private @Nullable Task stepped;

  /** A thread whose hold has been met. It goes on as soon as it can. */
  private @Nullable Task freed;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Task clock;

  @SuppressWarnings("NullAway.Init")
  private Pace pace;

  public Holds(List<Hold> holds, Strategy rest, Rng rng) {
    this.holds = holds.toArray(new Hold[0]);
    this.rest = rest;
    this.rng = rng;
  }

  @Override
  public void begin(Scheduler scheduler) {
    clock = scheduler.clockTask;
    pace = scheduler.pace;
    rest.begin(scheduler);
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    if (last == stepped && !last.hasEnded() && (candidates.size() > 1 || !last.isEnabled())) {
      arrive(last);
    }
    Task next;
    if (freed != null && freed.isEnabled()) {
      next = freed;
      freed = null;
    } else {
      next = count == 0 ? rest.pick(candidates, last) : pickUnheld(candidates, last);
    }
    stepped = next == clock ? null : next;
    if (count > 0 && next != clock) {
      pass(next, candidates.size() > 1);
    }
    return next;
  }

  private void arrive(Task task) {
    for (Hold hold : holds) {
      if (hold.patience > 0 && task != freed && hold.catches(task)) {
        hold.held.add(task);
        hold.isMet = false;
        hold.ticks = 0;
        count++;
        return;
      }
    }
  }

  private Task pickUnheld(Candidates candidates, Task last) {
    boolean mayTick = false;
    boolean isDue = false;
    for (Hold hold : holds) {
      for (int i = 0; i < hold.held.size(); i++) {
        if (hold.held.get(i).isEnabled()) {
          hidden.add(hold.held.get(i));
          mayTick |= hold.ticks < hold.maxTicks && !hold.isMet && clock.isEnabled();
          isDue |= hold.patience % STEPS_PER_TICK == 1;
        }
      }
    }
    int others = candidates.size() - hidden.size() - (clock.isEnabled() ? 1 : 0);
    Task next;
    if (hidden.isEmpty()) {
      next = rest.pick(candidates, last);
    } else if (mayTick && (others == 0 || isDue)) {
      next = clock;
      for (Hold hold : holds) {
        hold.ticks++;
      }
      spend();
    } else if (others == 0) {
      next = hidden.get(rng.below(hidden.size()));
      for (Hold hold : holds) {
        count -= hold.held.remove(next) ? 1 : 0;
      }
    } else {
      if (clock.isEnabled()) {
        hidden.add(clock);
      }
      next = candidates.pickWithout(hidden, rest, last);
    }
    hidden.clear();
    return next;
  }

  private void pass(Task task, boolean isContested) {
    for (Hold hold : holds) {
      if (!hold.held.isEmpty() && !hold.isMet && hold.isAwaited(task, hold.held.get(0))) {
        hold.isMet = true;
        if (!hold.lingers) {
          freed = hold.held.get(0);
          release(hold);
        }
      }
    }
    if (isContested) {
      spend();
    }
  }

  private void spend() {
    for (Hold hold : holds) {
      if (!hold.held.isEmpty()) {
        hold.patience -= hold.patience > LONG_PATIENCE && pace.isOpenEnded() ? ENDLESS_COST : 1;
        if (hold.patience <= 0) {
          release(hold);
        }
      }
    }
  }

  private void release(Hold hold) {
    for (Task task : hold.held) {
      task.priority = 2 + rng.unit();
    }
    count -= hold.held.size();
    hold.held.clear();
  }

  @Override
  public Choice.Option choose(Choice choice) {
    return rest.choose(choice);
  }
}
