package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.rewrite.Shapes;
import dev.serialize.internal.world.Globals;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that one class initializer has done, with those that it set off: the statics that they left,
 * and their traces in the model. It is taken only of <em>pure</em> ones, which have used no class
 * from before them and nothing outside their own objects, while the run had a single thread.
 */
final class Snapshot {
  /** A switch point of a long loop, with what {@link Pace} had been told by then. */
  record Overrun(Site site, boolean isOpenEnded) {}

  /** How far a run with one thread has come, and the settings that the JDK reads with no hook. */
  record Position(
      long work,
      int classes,
      int turnsLeft,
      int turns,
      boolean isOpenEnded,
      Site site,
      List<@Nullable Object> defaults) {
    static Position of(Run run) {
      return new Position(
          run.scheduler.work(),
          run.initialized.size(),
          LoopHooks.turnsLeft,
          run.polling.turns,
          run.scheduler.pace.isOpenEnded(),
          run.running.task.programSite,
          Globals.defaults());
    }
  }

  /** The classes that it initializes, in the order in which they begin. */
  final List<Initializer> members = new ArrayList<>();

  /** The classes from before that it needs, but whose statics it does not use. */
  final List<Initializer> parents = new ArrayList<>();

  final List<Overrun> overruns = new ArrayList<>();
  final Position start;

  private final long firstStep;
  private final int locks;
  private final List<@Nullable Object> threadFields;
  private Position end;
  private List<Class<?>> initialized = List.of();
  private List<@Nullable Object> primitives = List.of();
  private @Nullable ObjectGraph objects;

  /** Comes before the initializer of this class. */
  Snapshot(Run run, Initializer first) {
    members.add(first);
    start = Position.of(run);
    end = start;
    firstStep = run.scheduler.steps();
    locks = run.running.task.locks.size();
    threadFields = threadFields(run);
  }

  /** The JDK draws from the generator in these with no hook, as it does to test a prime. */
  private static List<@Nullable Object> threadFields(Run run) {
    List<@Nullable Object> values = new ArrayList<>();
    Heap.slots(Thread.class).forEach(slot -> values.add(slot.of(run.running.thread)));
    return values;
  }

  /** The initializer has come to a class. Takes whether only as the parent of another. */
  void noteUse(Initializer used, boolean isParent) {
    if (used.state == Initializer.State.NEW) {
      members.add(used);
    } else if (used.shape != null && !members.contains(used)) {
      parents.add(used);
      InitHooks.impure |=
          used.state != Initializer.State.DONE || !isParent && !used.statics().isEmpty();
    }
  }

  /** Comes after it. Returns false if it was not pure, or cannot be kept. */
  boolean take(Run run) {
    end = Position.of(run);
    boolean isPure =
        !InitHooks.impure
            && run.scheduler.threads.all().size() == 1
            && run.scheduler.steps() - firstStep == overruns.size()
            && run.running.task.locks.size() == locks
            && threadFields(run).equals(threadFields)
            && end.defaults.equals(start.defaults)
            && end.work < LivelockDetector.FIRST_PROBE_WORK
            && !Shapes.anyFinalizes()
            && members.stream().allMatch(member -> member.state == Initializer.State.DONE);
    if (!isPure) {
      return false;
    }
    initialized = List.copyOf(run.initialized.subList(start.classes, end.classes));
    primitives = new ArrayList<>();
    List<@Nullable Object> references = new ArrayList<>();
    try {
      for (Initializer member : members) {
        member
            .statics()
            .forEach(
                slot -> (slot.isReference() ? references : primitives).add(slot.of(member.type)));
      }
      objects = new ObjectGraph(references.toArray());
      return true;
    } catch (IllegalStateException | LinkageError | OutOfMemoryError unreadable) {
      return false;
    }
  }

  /** Whether an earlier run has come to the very same. Only then can it be restored. */
  boolean settleAgainst(Snapshot earlier) {
    return start.equals(earlier.start)
        && end.equals(earlier.end)
        && members.equals(earlier.members)
        && overruns.equals(earlier.overruns)
        && primitives.equals(earlier.primitives)
        && requireNonNull(objects).settleAgainst(requireNonNull(earlier.objects));
  }

  /**
   * Leaves the statics and the run as the initializer would. The caller marks its members as done.
   */
  void restore(Run run) {
    @Nullable Object[] references = requireNonNull(objects).copy();
    int reference = 0;
    int primitive = 0;
    for (Initializer member : members) {
      List<Heap.Slot> statics = member.statics();
      for (int i = 0; i < statics.size(); i++) {
        member.set(
            i,
            statics.get(i).isReference() ? references[reference++] : primitives.get(primitive++));
      }
    }
    run.initialized.addAll(initialized);
    Pace pace = run.scheduler.pace;
    run.running.task.atomic++;
    for (Overrun overrun : overruns) {
      pace.setOpenEnded(overrun.isOpenEnded);
      run.scheduler.threads.giveWay(run.task(overrun.site), Op.LOOP, overrun.site);
    }
    run.running.task.atomic--;
    pace.setOpenEnded(end.isOpenEnded);
    LoopHooks.turnsLeft = end.turnsLeft;
    run.polling.turns = end.turns;
    run.running.task.programSite = end.site;
  }
}
