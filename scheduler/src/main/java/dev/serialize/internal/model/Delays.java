package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The time for which a run may hold runnable threads up, {@link Rules#stall} in all. A program can
 * notice a delay in two ways: a timer fires early, which is a step of the clock, or it reads the
 * clock and finds it later than it thought, which is a choice here.
 */
public final class Delays {
  /** How many of a thread's reads a search tries to delay. */
  private static final int SEARCHED_READS = 16;

  private static final Choice.Option NONE = new Choice.Option(0, 1, "0", null);

  /** One delay, with the operation by which the program notices it and the place of that. */
  public record Delay(long nanos, Op op, Site site) {}

  private final Scheduler scheduler;
  private @Nullable Delay longest;
  private long left;
  private long reads;

  /** What is on offer while so much time is left; null until that is asked. */
  private @Nullable List<Choice.Option> options;

  Delays(Scheduler scheduler) {
    this.scheduler = scheduler;
    left = scheduler.rules.stall();
  }

  long left() {
    return left;
  }

  /** For how long threads have been held up. */
  public long spent() {
    return scheduler.rules.stall() - left;
  }

  /** Null if there was no delay. */
  public @Nullable Delay longest() {
    return longest;
  }

  void spend(long nanos, Op op, Site site) {
    if (longest == null || nanos > longest.nanos) {
      longest = new Delay(nanos, op, site);
    }
    left -= Math.min(nanos, left);
    options = null;
  }

  /** Whether the program has read the clock twice, and so could tell the length of a delay. */
  public boolean areMeasured() {
    return reads > 1 && scheduler.rules.stall() > 0;
  }

  /** The switch point before the program reads the clock, and the delay that may come with it. */
  public void beforeRead(Task task, Site site) {
    if (task.isProcess) {
      return;
    }
    reads++;
    scheduler.offer(task, Op.TIME, null, 0, site);
    // Whether it is asked must not depend on the mode, since a schedule counts the questions.
    if (left < 1000 || !Scheduler.isPoint(task, site) || scheduler.pace.isFillingAlone()) {
      return;
    }
    List<Choice.Option> offered = options();
    if (scheduler.rules.mode().searches()) {
      boolean tried = !task.isIdle() && task.delaysOffered++ < SEARCHED_READS;
      offered = tried ? List.of(NONE, offered.get(offered.size() - 1)) : List.of(NONE);
    }
    long nanos = 1000L * scheduler.choose(new Choice(Choice.Topic.DELAY, task, offered, 0)).id();
    if (nanos > 0) {
      spend(nanos, Op.TIME, site);
      scheduler.advanceTo(scheduler.clock.after(nanos));
      scheduler.emit(task, Op.DELAY, null, nanos, site);
    }
  }

  /** Lengths of every magnitude, and last all the time that is left. */
  private List<Choice.Option> options() {
    if (options == null) {
      int most = (int) Math.min(left / 1000, 999_999_999);
      options = new ArrayList<>(List.of(NONE));
      for (long micros = 125; micros < most; micros *= micros < 1000 ? 8 : 2) {
        options.add(option((int) micros));
      }
      options.add(option(most));
    }
    return options;
  }

  private static Choice.Option option(int micros) {
    return new Choice.Option(micros, micros + 10L, String.valueOf(micros), null);
  }
}
