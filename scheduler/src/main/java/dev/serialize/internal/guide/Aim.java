package dev.serialize.internal.guide;

import dev.serialize.internal.strategy.AimedSeed;

/** One order of a pair. A seed aims at it by holding a thread at the place that is to come last. */
record Aim(Pair pair, int order) {
  Place held() {
    return pair.places[1 - order];
  }

  int code() {
    return AimedSeed.hold(held().key(), pair.places[order].key());
  }

  boolean isPlain() {
    return pair.places[0].isPlain() || pair.places[1].isPlain();
  }

  boolean isUnseen() {
    return pair.seenIn[order] == 0;
  }

  long tries() {
    return pair.tries[order];
  }
}
