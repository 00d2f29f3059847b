package dev.serialize.api.sim;

import dev.serialize.internal.simulation.InvariantWatch;
import dev.serialize.internal.simulation.Processes;
import java.time.Duration;

/** A condition that is being checked. If it fails, so does the run, with the kind "invariant". */
public final class Invariant {
  private final InvariantWatch watch;

  Invariant(InvariantWatch watch) {
    this.watch = watch;
  }

  /** Checks it at this period only, rather than between any two steps. */
  public Invariant every(Duration period) {
    watch.setPeriod(Processes.positive(period, "the period of an invariant"));
    return this;
  }

  /** Lets it be false for this long, which is the time that the controller has to react. */
  public Invariant grace(Duration time) {
    watch.setGrace(time.isZero() ? 0 : Processes.positive(time, "the grace of an invariant"));
    return this;
  }
}
