package dev.serialize.internal.experiment;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import org.jspecify.annotations.Nullable;

/** A strategy under a remedy, in a run that is given up if it grows too long. */
public class Steered implements Strategy {

  private final Strategy strategy;
  private final Remedy remedy;
  private final Limit limit;
  private long steps;

  /** Whom the strategy has picked, and who has yet to run. */
  private @Nullable Task owed;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  /** The limit counts steps. */
  public Steered(Strategy strategy, Remedy remedy, Limit limit) {
    this.strategy = strategy;
    this.remedy = remedy;
    this.limit = limit;
  }

  /** How many it has taken. */
  public long steps() {
    return steps;
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
    started.outside.setPatience(Math.max(0, limit.nanosLeft()));
    strategy.begin(started);
  }

  @Override
  public Task pick(Candidates candidates, Task last) {

    Task wanted = owed != null && owed.isEnabled() ? owed : strategy.pick(candidates, last);
    if (!limit.allowsStep(++steps, last)) {
      scheduler.stop(Ending.inconclusive("the experiment took too long"));
      return wanted;
    }
    Task next = remedy.steer(candidates, wanted);
    if (next == null) {
      scheduler.stop(Ending.PASS);
      return wanted;
    }
    owed = next == wanted ? null : wanted;
    return next;
  }

  @Override
  public Choice.Option choose(Choice choice) {
    Choice.Option option = owed == null ? strategy.choose(choice) : choice.usual();
    return remedy.allows(choice.kind()) ? option : choice.usual();
  }

  @Override
  public boolean rescue() {
    return remedy.rescue();
  }
}
