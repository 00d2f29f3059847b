package dev.serialize.internal.schedule;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a schedule, and after its end hands over to another strategy. */
public final class Replay implements Strategy {
  /** Steps after which a thread that never comes to its segment's end has lost its way. */
  private static final int MAX_GIVING_WAY = 1000;

  private final List<Segment> segments;
  private final Strategy then;
  private final boolean lenient;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  private int index = -1;

  /** The thread of the open segment. */
  private @Nullable Task running;

  private int arrivals;

  /** Its arrivals at the mark after which a stop in another JDK comes. */
  private int passed;

  /** By kind: the choices that the open segment has come to. */
  private final int[] choices = new int[Choice.Topic.values().length];

  private int givenWay;

  private Replay(List<Segment> segments, Strategy then, boolean lenient) {
    this.segments = segments;
    this.then = then;
    this.lenient = lenient;
  }

  /** Ends the run as inconclusive at the first segment that does not fit. */
  public static Replay strict(List<Segment> segments, Strategy then) {
    return new Replay(segments, then, false);
  }

  /** Skips what does not fit. */
  public static Replay lenient(List<Segment> segments, Strategy then) {
    return new Replay(segments, then, true);
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
    then.begin(started);
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    if (running != null && goesOn(running, segments.get(index))) {
      return running;
    }
    running = null;
    while (index + 1 < segments.size() && scheduler.ending() == null) {
      Task next = open(segments.get(++index));
      if (next != null) {
        return next;
      }
    }
    index = segments.size();
    return scheduler.ending() == null ? then.pick(candidates, last) : candidates.get(0);
  }

  private boolean goesOn(Task task, Segment segment) {
    if (!task.hasEnded() && hasArrived(task, segment)) {
      return false;
    }
    // It may be waiting, in a loop, for a thread that this schedule no longer runs in time.
    boolean lost =
        task.op.givesWay()
            && (lenient && segment.op() == null
                || segment.op() != task.op && lenient && ++givenWay > MAX_GIVING_WAY);
    if (task.isEnabled()
        && !lost
        && !(segment.op() == null
            && task.op.givesWay()
            && index == segments.size() - 1
            && ++givenWay > MAX_GIVING_WAY)) {
      return true;
    }
    if (segment.op() != null || !task.hasEnded() && index < segments.size() - 1) {
      misfit(
          task.hasEnded()
              ? "the thread ended before that"
              : "the thread is blocked at " + task.op.label() + " at " + Segment.placeOf(task));
    }
    return false;
  }

  /** Must be asked once at each of the thread's switch points, since it counts them. */
  private boolean hasArrived(Task task, Segment segment) {
    Anchor anchor = segment.anchor();
    if (anchor == null) {
      return segment.op() == task.op
          && segment.place().equals(Segment.placeOf(task))
          && ++arrivals == segment.count();
    }
    Mark stop = anchor.stop();
    if (stop == null) {
      return task.isDormant();
    }
    Site site = Segment.siteOf(task);
    boolean isThere = stop.isAt(task.op, site) && ++arrivals >= stop.count();
    if (!anchor.isInOtherJdk()) {
      return isThere;
    }
    Mark after = anchor.after();
    if (after != null && passed < after.count()) {
      passed += after.isAt(task.op, site) ? 1 : 0;
      return false;
    }
    return isThere || task.site.inProgram || !task.isEnabled();
  }

  /** The index of the open segment. */
  public int position() {
    return index;
  }

  /** Ends the open segment where its thread stands. */
  public void cutShort() {
    running = null;
  }

  private @Nullable Task open(Segment segment) {
    if (segment.thread() == Task.CLOCK) {
      if (scheduler.clock.hasTimers() && (!lenient || scheduler.clockTask.isEnabled())) {
        return scheduler.clockTask;
      }
      misfit("no thread waits for a time");
      return null;
    }
    List<Task> tasks = scheduler.threads.all();
    Task task = segment.thread() < tasks.size() ? tasks.get(segment.thread()) : null;
    if (task != null && !task.isEnabled() && !lenient && scheduler.outside.mayWake(task)) {
      scheduler.outside.awaitOne(task);
    }
    if (task == null || !task.isEnabled()) {
      misfit(
          task == null
              ? "no such thread has been started"
              : task.hasEnded()
                  ? "the thread has ended"
                  : "the thread is blocked at " + task.op.label() + " at " + Segment.placeOf(task));
      return null;
    }
    running = task;
    arrivals = 0;
    passed = 0;
    Arrays.fill(choices, 0);
    givenWay = 0;
    return task;
  }

  private void misfit(String why) {
    if (!lenient) {
      scheduler.stop(Ending.inconclusive(describeMisfit(index, why)));
    }
  }

  private String describeMisfit(int step, String why) {
    return "step "
        + (step + 1)
        + " of the schedule no longer fits the program ("
        + segments.get(step)
        + "): "
        + why;
  }

  /** Whether the choices are now the other strategy's. */
  public boolean isExhausted() {
    return index == segments.size();
  }

  /** For a run that has passed: says which step it did not come to, or returns null. */
  public @Nullable String unfinished() {
    int open = running != null && segments.get(index).op() != null ? index : index + 1;
    return open < segments.size() ? describeMisfit(open, "the run ended before that") : null;
  }

  @Override
  public Choice.Option choose(Choice choice) {
    if (running == null) {
      return then.choose(choice);
    }
    int nth = ++choices[choice.kind().ordinal()];
    for (Decision decision : segments.get(index).decisions()) {
      if (decision.kind() == choice.kind() && decision.nth() == nth) {
        Choice.Option option = choice.withId(decision.id());
        if (option != null) {
          return option;
        }
        misfit("'" + decision + "' is not possible there");
      }
    }
    return choice.usual();
  }
}
