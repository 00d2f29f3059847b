package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import java.util.List;

/** What the sampling strategies share: seeded answers to the choices that are not about order. */
abstract class Sampler implements Strategy {
  final Rng rng;

  Sampler(Rng rng) {
    this.rng = rng;
  }

  @Override
  public final Task pickWaiter(List<Task> waiters) {
    return waiters.get(rng.below(waiters.size()));
  }

  @Override
  public final boolean wakesSpuriously(Task task) {
    return rng.below(4) == 0;
  }

  /**
   * A number from 1 to {@code 2^bits} whose magnitude is uniform, for scales that we cannot know.
   */
  final int anyScale(int bits) {
    int magnitude = 1 << rng.below(bits);
    return magnitude + rng.below(magnitude);
  }
}
