package dev.serialize.internal.strategy;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Strategy;
import java.util.List;

/** What the sampling strategies share: seeded answers to the choices that are not about order. */
abstract class Sampler implements Strategy {
  final Rng rng;

  Sampler(Rng rng) {
    this.rng = rng;
  }

  @Override
  public final Choice.Option choose(Choice choice) {
    List<Choice.Option> options = choice.options();
    int rarity = choice.kind().rarity;
    if (rarity == 0) {
      return options.get(rng.below(options.size()));
    }
    if (rng.below(rarity) != 0) {
      return choice.usual();
    }
    int other = options.size() == 2 ? 0 : rng.below(options.size() - 1);
    return options.get(other < choice.fallback() ? other : other + 1);
  }

  /**
   * A number from 1 to {@code 2^bits} whose magnitude is uniform, for scales that we cannot know.
   */
  final int anyScale(int bits) {
    int magnitude = 1 << rng.below(bits);
    return magnitude + rng.below(magnitude);
  }
}
