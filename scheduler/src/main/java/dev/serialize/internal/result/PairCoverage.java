package dev.serialize.internal.result;

import dev.serialize.internal.text.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How well sampling has covered the pairs of places at which two threads touch the same state. Its
 * fields are those of the JSON summaries, and only grow.
 */
@SuppressWarnings("serial")
public final class PairCoverage implements Serializable {
  private static final int MAX_POINTS = 60;
  private static final int MAX_LISTED = 1000;
  private static final int MAX_ABRIDGED = 20;

  /** A search with fewer runs has not shown that nothing new will come. */
  private static final int SETTLING_RUNS = 1000;

  /** Many a bug needs two orders that have each been seen, and so hundreds of tries at a pair. */
  private static final long RUNS_A_PAIR = 200;

  /** A pair, and the numbers of the first runs in which each of its places came first, or 0. */
  public record Seen(String id, String one, String other, long oneFirst, long otherFirst)
      implements Serializable {
    long firstRun() {
      return hasBoth() ? Math.min(oneFirst, otherFirst) : lastRun();
    }

    long lastRun() {
      return Math.max(oneFirst, otherFirst);
    }

    boolean hasBoth() {
      return oneFirst > 0 && otherFirst > 0;
    }
  }

  /** Two places, in the only order in which they have been seen. */
  public record Order(String first, String then) implements Serializable {}

  /** The figures after a run. */
  public record Point(long run, int seen, int bothOrders) implements Serializable {}

  public int seen;
  public int bothOrders;

  /** With those of the searches from which this one has gone on. */
  public long runs;

  /** The number of the last run that had a new order, or 0. */
  public long lastNewRun;

  /** Whether that run was in the second half of the search. */
  public boolean growing;

  /** Whether there were more pairs than a search keeps. */
  public boolean full;

  public List<Point> growth = new ArrayList<>();
  public List<Order> oneOrder = new ArrayList<>();

  /** The shortest delay beyond the option {@code stall} that would turn a race round. */
  public @Nullable Long longerDelayMillis;

  /** The same in words. */
  public @Nullable String remark;

  /** Kept only by a shard, for the merge. */
  public @Nullable List<Seen> all;

  public static PairCoverage of(long runs, List<Seen> all) {
    PairCoverage coverage = new PairCoverage();
    coverage.runs = runs;
    coverage.all = all;
    coverage.seen = all.size();
    coverage.bothOrders = (int) all.stream().filter(Seen::hasBoth).count();
    coverage.lastNewRun = all.stream().mapToLong(Seen::lastRun).max().orElse(0);
    coverage.growing = 2 * coverage.lastNewRun > runs;
    // The points lie evenly on a logarithmic axis.
    for (long i = 0, last = 0; i <= MAX_POINTS && !all.isEmpty(); i++) {
      long run =
          i == MAX_POINTS ? runs : (long) StrictMath.pow((double) runs, (double) i / MAX_POINTS);
      if (run > last) {
        coverage.add(run, all);
        last = run;
      }
    }
    all.stream()
        .filter(pair -> !pair.hasBoth())
        .map(
            pair ->
                pair.oneFirst > 0
                    ? new Order(pair.one, pair.other)
                    : new Order(pair.other, pair.one))
        .sorted(Comparator.comparing(order -> sortKey(order.first) + sortKey(order.then)))
        .limit(MAX_LISTED)
        .forEach(coverage.oneOrder::add);
    return coverage;
  }

  /** A point in the middle of a level stretch adds nothing to a plot. */
  private void add(long run, List<Seen> pairs) {
    Point point =
        new Point(
            run,
            (int) pairs.stream().filter(pair -> pair.firstRun() <= run).count(),
            (int) pairs.stream().filter(pair -> pair.hasBoth() && pair.lastRun() <= run).count());
    Point before = growth.size() < 2 ? null : growth.get(growth.size() - 2);
    if (before != null && before.seen == point.seen && before.bothOrders == point.bothOrders) {
      growth.remove(growth.size() - 1);
    }
    growth.add(point);
  }

  /** By file, and then by the number of the line. */
  private static String sortKey(String place) {
    int colon = Math.max(0, place.lastIndexOf(':'));
    String line = place.substring(colon);
    return place.substring(Math.min(colon, place.lastIndexOf(" at ") + 1), colon)
        + " ".repeat(Math.max(1, 9 - line.length()))
        + line;
  }

  /** Whether what was read from a file has its lists. */
  public boolean isWhole() {
    return Stream.of(growth, oneOrder).allMatch(list -> list != null && !list.contains(null));
  }

  /** Shortens the list to what the summary of a whole suite has room for. */
  public PairCoverage abridged() {
    oneOrder = new ArrayList<>(oneOrder.subList(0, Math.min(oneOrder.size(), MAX_ABRIDGED)));
    return this;
  }

  /** Whether more runs are unlikely to show more: many were made, and most showed nothing new. */
  public boolean isSettled() {
    return runs >= Math.max(SETTLING_RUNS, 4 * lastNewRun) && runs >= RUNS_A_PAIR * seen;
  }

  /** The figures in words, and the remark if there is one. */
  public List<String> lines() {
    return remark == null ? List.of(describe()) : List.of(describe(), remark);
  }

  private String describe() {
    if (seen == 0) {
      return "no pair of places was seen at which two threads touch the same state";
    }
    return (full ? "over " : "")
        + Text.count(seen, "pair")
        + String.format(Locale.ROOT, " of places, %,d seen in both orders; ", bothOrders)
        + String.format(
            Locale.ROOT,
            growing
                ? "new orders still turn up, the last in run %,d of %,d"
                : "no new order since run %,d of %,d",
            lastNewRun,
            runs);
  }
}
