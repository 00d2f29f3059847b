package dev.serialize.internal.shrink;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.schedule.Recorder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One attempt: wraps its strategy, stops it when it grows too long, and notes it as a script. */
final class Attempt implements Strategy {
  /** By what is simpler. */
  static final Comparator<Attempt> ORDER =
      Comparator.<Attempt>comparingInt(attempt -> attempt.faults)
          .thenComparing(attempt -> attempt.readsStale)
          .thenComparingInt(attempt -> attempt.preemptions)
          .thenComparingInt(attempt -> attempt.rarities)
          .thenComparingLong(attempt -> attempt.steps)
          .thenComparingInt(attempt -> attempt.turns.size());

  /** A test that has failed counts as failed even then, but its schedule has no end. */
  boolean wasCut;

  boolean readsStale;
  int preemptions;
  long steps;

  /** Every step of the run, if they are wanted. */
  @Nullable List<Step> trace;

  private final Strategy strategy;
  private final Limit limit;
  private final Progress progress = new Progress();
  private final List<EditableSchedule.Turn> turns = new ArrayList<>();
  private final Map<EditableSchedule.Nth, Long> answers = new LinkedHashMap<>();
  private int rarities;
  private int faults;
  private @Nullable Task running;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  /** The limit counts steps. */
  Attempt(Function<Progress, Strategy> strategy, Limit limit) {
    this.strategy = strategy.apply(progress);
    this.limit = limit;
  }

  Strategy strategy() {
    return strategy;
  }

  EditableSchedule schedule() {
    List<EditableSchedule.Turn> all = new ArrayList<>(turns);
    if (running != null) {
      all.add(
          new EditableSchedule.Turn(
              EditableSchedule.Point.of(running),
              Integer.MAX_VALUE,
              progress.steps(running.lineage),
              false));
    }
    return new EditableSchedule(all, answers);
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
    started.outside.setPatience(Math.max(0, limit.nanosLeft()));
    strategy.begin(started);
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    if (!limit.allowsStep(++steps, last) || turns.size() > Recorder.MAX_SEGMENTS) {
      wasCut = true;
      scheduler.stop(Ending.inconclusive("the attempt at a simpler schedule took too long"));
      return candidates.get(0);
    }
    Task previous = running;
    if (previous != null) {
      progress.arrive(previous);
    }
    Task next = strategy.pick(candidates, last);
    if (previous != null && previous != next) {
      preemptions += Recorder.isPreemption(previous, next) ? 1 : 0;
      EditableSchedule.Point end = EditableSchedule.Point.of(previous);
      turns.add(
          new EditableSchedule.Turn(
              end, progress.arrivals(end), progress.steps(previous.lineage), previous.isEnabled()));
    }
    running = next.id == Task.CLOCK ? null : next;
    if (running == null) {
      turns.add(EditableSchedule.Turn.TICK);
    }
    if (trace != null) {
      trace.add(
          Step.of(
              scheduler,
              next,
              progress.steps(next.lineage),
              turns.size() - (running == null ? 1 : 0)));
    }
    return next;
  }

  @Override
  public Choice.Option choose(Choice choice) {
    EditableSchedule.Nth nth = progress.nextChoice(choice);
    Choice.Option option = strategy.choose(choice);
    boolean isRare = choice.kind().rarity > 0;
    if (!isRare || option != choice.usual()) {
      answers.put(nth, option.lineage());
      rarities += isRare ? 1 : 0;
      readsStale |= choice.kind() == Choice.Topic.STALE;
      faults += choice.kind() == Choice.Topic.FAULT ? 1 : 0;
    }
    return option;
  }
}
