package dev.serialize.internal.guide;

import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pairs in one run: two places from which two threads touch one location, where one
 * writes. A timed wait or a sleep, and the thread that cuts it short, are a pair too.
 *
 * <p>Two touches are no pair if a start or a join orders them, or if one lock guards both. Other
 * orders do not count, since another schedule may lack them. It looks only at steps, so what it
 * finds does not depend on the other listeners.
 */
public final class PairWatch implements Listener {
  /** How far a chain of starts or of joins is followed. */
  private static final int MAX_CHAIN = 6;

  private static final long TIMEOUT = 1;

  /** Takes the orders. */
  public interface Sink {
    /** Whether such a sighting would say anything new. Most would not, and are never made. */
    boolean wants(long pair, int order, long steps, long delay);

    void add(Sighting sighting);

    /** A thread has touched something from a site at which it had not. */
    default void reached(Site site) {}
  }

  /** What the watch knows of one thread. */
  private static final class Life {
    @Nullable Task starter;
    long started;
    @Nullable Task joiner;
    long joined;

    /** Its latest step at which it could have been held without keeping others from a lock. */
    Site free = Site.NONE;

    Op freeOp = Op.BEGIN;

    /** Its latest sleep that was too long for the run to hold another thread meanwhile. */
    Site sleep = Site.NONE;

    long wokeStep;
    long wokeTime;
  }

  private final Sink sink;
  private final long run;
  private final List<Life> lives = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // begin() comes before all else.
  private Scheduler scheduler;

  /** Takes the index of the run in its search. */
  public PairWatch(Sink sink, long run) {
    this.sink = sink;
    this.run = run;
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
  }

  @Override
  public boolean needsEveryShadow() {
    return false;
  }

  @Override
  public boolean seesLoneThread() {
    return false;
  }

  private Life lifeOf(Task task) {
    while (lives.size() <= task.id) {
      lives.add(new Life());
    }
    return lives.get(task.id);
  }

  @Override
  public void step(Task task) {
    Touches touches = lives.isEmpty() || task.id == Task.CLOCK ? null : Touches.of(task);
    Site place = touches == null ? Site.NONE : task.place();
    if (touches == null || place == Site.NONE) {
      return;
    }
    Life life = lifeOf(task);
    if (task.locks.isEmpty()) {
      life.free = place;
      life.freeOp = task.op;
    }
    Touches.Touch own = touches.renew(task, place);
    if (own.step == 0) {
      sink.reached(place);
    }
    // The touches before its own last one were paired with that.
    for (Touches.Touch other = own.earlier;
        other != null && other.step > own.step;
        other = other.earlier) {
      if (other.task != task
          && (other.writes || own.writes)
          && (Place.isKnownToUser(other.place) || Place.isKnownToUser(place))
          && !other.sharesLockWith(task)
          && !isOrdered(other, task)) {
        pair(other, own, life);
      }
    }
    own.step = scheduler.steps();
    own.time = scheduler.clock.now() - scheduler.delays.spent();
    own.outerLock = task.locks.isEmpty() ? null : task.locks.get(0);
    own.innerLock = task.locks.isEmpty() ? null : task.locks.get(task.locks.size() - 1);
  }

  private void pair(Touches.Touch first, Touches.Touch second, Life later) {
    long one = first.place.key;
    long other = second.place.key;
    long pair = Rng.mix(Math.min(one, other), Math.max(one, other));
    // Two threads at one place have two orders too.
    int order = one < other || one == other && first.task.id < second.task.id ? 0 : 1;
    long steps = scheduler.steps() - first.step;
    long delay = later.wokeStep >= first.step ? later.wokeTime - first.time : 0;
    if (sink.wants(pair, order, steps, delay)) {
      sink.add(
          new Sighting(
              pair,
              order,
              Place.of(first.place, first.op),
              Place.of(second.place, second.op),
              false,
              second.task.lineage,
              run,
              steps,
              delay == 0
                  ? Sighting.Timer.NONE
                  : new Sighting.Timer(
                      delay,
                      "the sleep at " + later.sleep,
                      first.followsCheck && second.task.id > first.task.id)));
    }
  }

  /** Whether joins and then starts lead from a touch to what the task does now. */
  private boolean isOrdered(Touches.Touch touch, Task task) {
    Task from = touch.task;
    long step = touch.step;
    for (int joins = 0; from != null && joins < MAX_CHAIN; joins++) {
      Task to = task;
      long until = Long.MAX_VALUE;
      for (int starts = 0; to != null && starts < MAX_CHAIN; starts++) {
        if (to == from && step <= until) {
          return true;
        }
        until = lifeOf(to).started;
        to = lifeOf(to).starter;
      }
      step = lifeOf(from).joined;
      from = lifeOf(from).joiner;
    }
    return false;
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    Task other = target == null ? null : target.task;
    if (other == null) {
      return;
    }
    if (op == Op.START) {
      lifeOf(other).starter = task;
      lifeOf(other).started = scheduler.steps();
    } else if (op == Op.JOIN && other.hasEnded() && lifeOf(other).joiner == null) {
      lifeOf(other).joiner = task;
      lifeOf(other).joined = scheduler.steps();
    } else if (op == Op.TIMEOUT) {
      timeout(other, Sighting.RAN_OUT, other.place(), other.op, 0);
      if (other.op == Op.SLEEP
          && other.site.inProgram
          && other.detail > scheduler.rules.stall()
          && !lives.isEmpty()) {
        Life life = lifeOf(other);
        life.sleep = other.site;
        life.wokeStep = scheduler.steps();
        life.wokeTime = scheduler.clock.now();
      }
    }
  }

  @Override
  public void cutShort(Task waiter, long nanosLeft) {
    Task waker = scheduler.current();
    Life life = waker == waiter ? null : lifeOf(waker);
    if (life != null) {
      // A thread that has touched nothing is held where it begins.
      boolean isBare = life.free == Site.NONE;
      timeout(
          waiter,
          Sighting.CUT_SHORT,
          isBare ? waker.programSite : life.free,
          isBare ? Op.BEGIN : life.freeOp,
          nanosLeft + scheduler.delays.spent());
    }
  }

  private void timeout(Task waiter, int order, Site waker, Op op, long delay) {
    Site wait = waiter.place();
    long pair = Rng.mix(wait.key, TIMEOUT);
    boolean isSleep = waiter.op == Op.SLEEP;
    if (wait.inProgram
        && waiter.op != Op.SPIN
        && !waiter.isIdleDispatcher()
        && !lives.isEmpty()
        && sink.wants(pair, order, 0, delay)) {
      sink.add(
          new Sighting(
              pair,
              order,
              Place.of(waker, op),
              new Place(
                  wait.key,
                  (isSleep ? "end of " : "timeout of ") + Place.of(wait, waiter.op).label(),
                  true,
                  false),
              true,
              waiter.lineage,
              run,
              0,
              new Sighting.Timer(
                  delay, (isSleep ? "the sleep at " : "the timeout at ") + wait, false)));
    }
  }
}
