package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;

/**
 * What looks at the program between its steps: invariants, deadlines and probes. The state cannot
 * change while the clock jumps, so a watch needs no timer, and changes no schedule.
 */
public final class Watches {
  /** One thing that looks. It may end the run by {@link Scheduler#stop}. */
  public interface Watch {
    /** The present state lasts from {@code now} up to, but not including, {@code next}. */
    void observe(long now, long next);

    /** Why its silence up to now may mean nothing; empty if there is no such reason. */
    default String doubt() {
      return "";
    }
  }

  private final Scheduler scheduler;
  private final List<Watch> all = new ArrayList<>(0);

  Watches(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  public void add(Watch watch) {
    all.add(watch);
  }

  public List<Watch> all() {
    return all;
  }

  public boolean isUsed() {
    return !all.isEmpty();
  }

  /** Shows them a state that is passed within a step. */
  public void glance() {
    observe(scheduler.clock.now);
  }

  void observe(long next) {
    for (int i = 0; i < all.size() && scheduler.ending() == null; i++) {
      all.get(i).observe(scheduler.clock.now, next);
    }
  }
}
