package dev.serialize.internal.guide;

/** What a search knows of two places. In order 0 the first of them comes first. */
final class Pair {
  final long id;
  final boolean isTimeout;
  final Place[] places;

  /** By order: the number of the first run that had it, from 1; or 0. */
  final long[] seenIn = new long[2];

  /** By order: how many seeds have aimed at it. */
  final long[] tries = new long[2];

  /** The magnitude of the most steps that have lain between the two. */
  long steps;

  /** The timer with the shortest delay. It matters only while one order is missing. */
  Sighting.Timer timer = Sighting.Timer.NONE;

  /** The seed of its first run. If that was aimed, the pair may come only with that aim. */
  long firstSeed;

  Pair(long id, boolean isTimeout, Place first, Place second) {
    this.id = id;
    this.isTimeout = isTimeout;
    places = new Place[] {first, second};
  }

  void add(Sighting seen, long run) {
    boolean isFirst = seenIn[seen.order()] == 0;
    if (isTimeout && isFirst && seen.order() == Sighting.CUT_SHORT) {
      places[0] = seen.first();
    }
    timer = isFirst || seen.timer().delay() < timer.delay() ? seen.timer() : timer;
    seenIn[seen.order()] = isFirst ? run : seenIn[seen.order()];
    steps = Math.max(steps, seen.steps());
  }

  /** A timeout that always runs out is in no race. */
  boolean isRace() {
    return !isTimeout || seenIn[Sighting.CUT_SHORT] > 0;
  }

  boolean hasBothOrders() {
    return seenIn[0] > 0 && seenIn[1] > 0;
  }

  int missingOrder() {
    return seenIn[0] == 0 ? 0 : 1;
  }

  /** Whether its missing order needs a longer delay than this. */
  boolean isBeyond(long stall) {
    return isRace() && !hasBothOrders() && timer.delay() > stall;
  }
}
