package dev.serialize.internal.experiment;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.strategy.Portfolio;
import dev.serialize.internal.strategy.RoundRobin;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the runs near a schedule. Run 0 follows it as far as it fits. Each of the others departs
 * from it in a way that its number decides: a turn ends a little earlier or later, another thread
 * cuts in, or a sampling strategy takes over.
 */
public final class Nearby {
  private static final long STREAM = 30;

  /** Stands for the lengths that run 0 has not told. */
  private static final int GUESSED_STEPS = 64;

  private final List<Segment> segments;

  /**
   * The segments that end in a preemption or in the middle of other work, rather than in a wait.
   */
  private final int[] delicate;

  /** The steps of each segment in run 0, and of all. */
  private final int[] lengths;

  private int steps;

  public Nearby(List<Segment> segments) {
    this.segments = segments;
    lengths = new int[segments.size()];
    delicate =
        IntStream.range(0, segments.size()).filter(i -> isDelicate(segments.get(i).op())).toArray();
  }

  private static boolean isDelicate(@Nullable Op op) {
    return op != null
        && op != Op.PARK
        && op != Op.WAKE
        && op != Op.SLEEP
        && op != Op.JOIN
        && !op.givesWay();
  }

  /** How many steps run 0 has taken. */
  public int steps() {
    return steps;
  }

  public Strategy strategy(long number) {
    return new Departure(number);
  }

  private final class Departure implements Strategy {
    private final boolean measures;
    private final Rng rng;
    private final Strategy sampler;
    private final Replay replay;
    private int early = -2;
    private int earlyAfter;
    private int late = -2;
    private int cutInAt = -1;
    private int handOverAt = Integer.MAX_VALUE;
    private int step;

    /** The thread that runs out of turn, for so many more steps, and the one whose turn it is. */
    private @Nullable Task guest;

    private int guestSteps;
    private @Nullable Task owed;

    Departure(long number) {
      measures = number == 0 && steps == 0;
      rng = new Rng(number, STREAM);
      sampler = Portfolio.create("auto", number);
      replay =
          Replay.lenient(
              segments, number % 2 == 0 ? new RoundRobin() : Portfolio.create("auto", -number));
      for (int changes = number == 0 ? 0 : 1 + rng.below(2); changes > 0; changes--) {
        change(steps == 0 ? GUESSED_STEPS : steps);
      }
    }

    private void change(int total) {
      switch (segments.isEmpty() ? 7 : rng.below(8)) {
        case 0, 1 -> {
          early = anySegment();
          int length = lengths[early] > 0 ? lengths[early] : GUESSED_STEPS;
          earlyAfter = rng.below(2) == 0 ? rng.below(length) : length - anyUpTo(length);
        }
        case 2, 3 -> late = anySegment();
        case 4, 5 -> cutInAt = rng.below(total);
        case 6 -> handOverAt = rng.below(total);
        default -> handOverAt = 0;
      }
    }

    private int anySegment() {
      return delicate.length > 0 && rng.below(4) > 0
          ? delicate[rng.below(delicate.length)]
          : rng.below(segments.size());
    }

    /** From 1 up to the limit, with each magnitude as likely as the next. */
    private int anyUpTo(int limit) {
      return Math.max(1, Math.min(limit, (int) StrictMath.pow(limit + 1.0, rng.unit())));
    }

    @Override
    public void begin(Scheduler scheduler) {
      replay.begin(scheduler);
      sampler.begin(scheduler);
    }

    @Override
    public Task pick(Candidates candidates, Task last) {
      if (step++ >= handOverAt) {
        return sampler.pick(candidates, last);
      }
      if (guest != null && guestSteps-- > 0 && guest.isEnabled() && !guest.op.givesWay()) {
        return guest;
      }
      guest = null;
      Task waiting = owed;
      owed = null;
      if (waiting != null && waiting.isEnabled()) {
        return waiting;
      }
      int before = replay.position();
      if (before == early && --earlyAfter <= 0) {
        replay.cutShort();
      }
      Task next = replay.pick(candidates, last);
      if (measures) {
        measure();
      }
      if (before == late && replay.position() != before && last.isEnabled() && last != next) {
        return cutIn(last, next, 64);
      }
      Task other = step == cutInAt + 1 ? candidates.get(rng.below(candidates.size())) : next;
      return other == next ? next : cutIn(other, next, other.id == Task.CLOCK ? 1 : 1024);
    }

    private void measure() {
      steps++;
      if (replay.position() < lengths.length) {
        lengths[replay.position()]++;
      }
    }

    private Task cutIn(Task task, Task next, int limit) {
      guest = task;
      guestSteps = anyUpTo(limit) - 1;
      owed = next;
      return task;
    }

    @Override
    public Choice.Option choose(Choice choice) {
      return step > handOverAt || guest != null ? sampler.choose(choice) : replay.choose(choice);
    }
  }
}
