package dev.serialize.internal.schedule;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a run down as segments, whichever strategy drives it. */
public final class Recorder implements Listener {
  /** A schedule longer than this is not kept. Its seed still repeats it. */
  public static final int MAX_SEGMENTS = 1_000_000;

  private record Arrival(Op op, Site site) {}

  private final List<Segment> segments = new ArrayList<>();

  /** The operations that the open segment's thread has come to and gone past. */
  private final Map<Arrival, Integer> passed = new HashMap<>();

  private @Nullable Arrival lastInProgram;

  private final List<Decision> decisions = new ArrayList<>();

  /** By kind: the choices that the open segment has come to. */
  private final int[] choices = new int[Choice.Topic.values().length];

  private @Nullable Task running;
  private final boolean plainPoints;

  /** Whether the open segment's first operation, which was pending before, has yet to happen. */
  private boolean resuming;

  private boolean overflowed;

  public Recorder(Rules rules) {
    plainPoints = rules.plainPoints();
  }

  /** Counting them all keeps a schedule valid whichever of them a release makes switch points. */
  @Override
  public boolean seesAllAccesses() {
    return plainPoints;
  }

  @Override
  public boolean needsEveryShadow() {
    return false;
  }

  @Override
  public void step(Task task) {
    if (task == running) {
      if (!task.op.isPlainAccess()) {
        pass(task.op, Segment.siteOf(task), task.site.inProgram);
      }
      return;
    }
    if (running != null) {
      add(close(running, !running.hasEnded()));
    }
    running = task.id == Task.CLOCK ? null : task;
    resuming = task.op.isPlainAccess();
    if (running == null) {
      add(Segment.TICK);
    }
  }

  /**
   * Whether it takes a timer interrupt, rather than blocking or yielding, to go from one to the
   * other.
   */
  public static boolean isPreemption(Task last, Task next) {
    return last != next && last.isEnabled() && !last.op.givesWay() && last.op != Op.SHUTDOWN;
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (op.isPlainAccess() && plainPoints && task.atomic == 0) {
      if (!resuming) {
        pass(op, site, site.inProgram);
      }
      resuming = false;
    }
  }

  @Override
  public void chose(Choice choice, Choice.Option option) {
    int nth = ++choices[choice.kind().ordinal()];
    if (option != choice.usual() || !Decision.isNumbered(choice.kind())) {
      decisions.add(new Decision(choice.kind(), nth, option.id()));
    }
  }

  private void pass(Op op, Site site, boolean inProgram) {
    Arrival arrival = new Arrival(op, site);
    passed.merge(arrival, 1, Integer::sum);
    lastInProgram = inProgram ? arrival : lastInProgram;
  }

  private Segment close(Task task, boolean stopped) {
    Segment segment = describe(task, stopped);
    passed.clear();
    lastInProgram = null;
    decisions.clear();
    Arrays.fill(choices, 0);
    return segment;
  }

  private Segment describe(Task task, boolean stopped) {
    String place = stopped ? Segment.placeOf(task) : "";
    int count = stopped ? 1 : 0;
    for (Map.Entry<Arrival, Integer> entry : passed.entrySet()) {
      if (stopped && entry.getKey().op == task.op && entry.getKey().site.toString().equals(place)) {
        count += entry.getValue();
      }
    }
    return new Segment(
        task.id,
        task.name(),
        stopped ? task.op : null,
        place,
        count,
        List.copyOf(decisions),
        stopped ? anchor(task) : null);
  }

  private Anchor anchor(Task task) {
    if (!task.site.inProgram && task.isDormant() && task.op != Op.IO) {
      return Anchor.WAIT;
    }
    Site site = Segment.siteOf(task);
    Mark stop = mark(task.op, site, 1);
    Arrival last = lastInProgram;
    return site.inProgram || site == Site.NONE
        ? new Anchor(stop, "", null)
        : new Anchor(stop, Anchor.THIS_JDK, last == null ? null : mark(last.op, last.site, 0));
  }

  private Mark mark(Op op, Site site, int pending) {
    Mark first = new Mark(1, op, site.subject, site.code());
    int count = pending;
    for (Map.Entry<Arrival, Integer> entry : passed.entrySet()) {
      count += first.isAt(entry.getKey().op, entry.getKey().site) ? entry.getValue() : 0;
    }
    return new Mark(count, op, site.subject, site.code());
  }

  private void add(Segment segment) {
    overflowed |= segments.size() == MAX_SEGMENTS;
    if (!overflowed) {
      segments.add(segment);
    }
  }

  /** The schedule so far. Its last thread runs for as long as it can. */
  public List<Segment> segments() {
    return segments(false);
  }

  /** The schedule up to the choice that is being made now. */
  public List<Segment> segmentsUntilNow() {
    return segments(true);
  }

  private List<Segment> segments(boolean stopped) {
    List<Segment> all = new ArrayList<>(segments);
    if (running != null && !overflowed) {
      all.add(describe(running, stopped && !running.hasEnded()));
    }
    return all;
  }

  public boolean isComplete() {
    return !overflowed;
  }
}
