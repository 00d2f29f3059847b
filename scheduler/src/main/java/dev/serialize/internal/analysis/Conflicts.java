package dev.serialize.internal.analysis;

import dev.serialize.internal.memory.VectorClock;
import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds the pairs of uses whose orders a search does not try, and records each as a {@link Gap}. A
 * search takes a call without hooks as one step, and a class initializer too. That loses nothing
 * unless another thread uses the same thing, with nothing to order the two.
 */
final class Conflicts {
  /** Stands for an object's monitor, or a thread's interrupt status and permit. */
  private static final long SIGNALS = Shadow.WHOLE - 1;

  private record Place(Shadow target, long key) {}

  /** What a search takes as one step, if a use is part of anything such. */
  private enum Within {
    NOTHING,
    INITIALIZER,
    CALL
  }

  private record Use(Task task, boolean writes, Within within) {}

  private record Latest(int epoch, Site site) {}

  /** What a thread did to a place before it ran an initializer that uses the place too. */
  private record Before(Task task, int epoch, String place) {}

  private final Scheduler scheduler;
  private final Map<Place, Map<Use, Latest>> uses = new HashMap<>();
  private final Map<Task, Before> inInitializer = new HashMap<>();
  private final Map<Shadow, Before> byClass = new HashMap<>();

  Conflicts(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Takes what the task knows before the operation has told it more. */
  void event(Task task, VectorClock clock, Op op, Shadow target, long detail, Site site) {
    switch (op) {
      case CLASS_READY -> classReady(task, clock, target, Detail.RAN_INITIALIZER.is(detail));
      case READ, INNER_READ, VOLATILE_READ, WRITE, INNER_WRITE, VOLATILE_WRITE -> {
        Use use = use(task, op != Op.READ && op != Op.INNER_READ && op != Op.VOLATILE_READ, site);
        note(new Place(target, detail), use, clock, site);
        if (target.hasElements()) {
          note(new Place(target, Shadow.WHOLE), use, clock, site);
        }
      }
      case QUERY, CALL ->
          note(
              new Place(target, Shadow.WHOLE),
              use(
                  task,
                  site.effect.reachesBeyondOperands() ? site.effect.writes() : op == Op.CALL,
                  site),
              clock,
              site);
      case ENTER, CONTEND, INTERRUPT, UNPARK ->
          note(new Place(target, SIGNALS), use(task, true, site), clock, site);
      case UNSEEN_READ, UNSEEN_WRITE ->
          note(
              new Place(target, detail),
              new Use(
                  task, op == Op.UNSEEN_WRITE, task.atomic > 0 ? Within.INITIALIZER : Within.CALL),
              clock,
              site);
      default -> {}
    }
  }

  private static Use use(Task task, boolean writes, Site site) {
    return new Use(
        task, writes, task.atomic > 0 && site.inProgram ? Within.INITIALIZER : Within.NOTHING);
  }

  private void note(Place place, Use use, VectorClock clock, Site site) {
    Map<Use, Latest> earlier = uses.computeIfAbsent(place, unused -> new HashMap<>(4));
    earlier.forEach(
        (other, latest) -> {
          if (use.writes || other.writes) {
            compare(place, other, latest, use, site, latest.epoch > clock.get(other.task.id));
          }
        });
    earlier.put(use, new Latest(clock.get(use.task.id), site));
  }

  private void compare(
      Place place, Use first, Latest then, Use second, Site now, boolean isUnordered) {
    Shadow target = place.target;
    if (first.within == Within.INITIALIZER || second.within == Within.INITIALIZER) {
      // Two elements of an array are one place only to a call, which does not say which it uses.
      boolean meet =
          place.key != Shadow.WHOLE
              || !target.hasElements()
              || now.effect != Effect.NONE
              || then.site.effect != Effect.NONE;
      if (!meet || !now.inProgram || !then.site.inProgram) {
        return;
      } else if (isUnordered) {
        initializerConflict(target.typeName() + " at " + now);
      } else if (first.within != Within.INITIALIZER && first.task == second.task) {
        inInitializer.put(
            first.task, new Before(first.task, then.epoch, target.typeName() + " at " + now));
      }
    } else if (isUnordered && second.within == Within.CALL) {
      callConflict(target, now, then.site);
    } else if (isUnordered && first.within == Within.CALL) {
      callConflict(target, then.site, now);
    }
  }

  private void callConflict(Shadow target, Site call, Site other) {
    if (call.effect.synchronizes() || scheduler.rules.plainPoints()) {
      scheduler.gaps.add(Gap.OPAQUE_CALLS, call.calledType());
    } else {
      scheduler.gaps.add(
          Gap.POSSIBLE_RACE,
          (call.subject.equals("<init>") ? "a constructor" : call.subject + "()")
              + " at "
              + call
              + " works on "
              + target.typeName()
              + ", which another thread uses at "
              + other
              + ", with nothing to order the two");
    }
  }

  /** A thread that needs the class as well could have run the initializer in place of the first. */
  private void classReady(Task task, VectorClock clock, Shadow type, boolean ranIt) {
    Before before =
        !ranIt
            ? byClass.get(type)
            : task.atomic == 0 ? inInitializer.remove(task) : inInitializer.get(task);
    if (before != null && ranIt) {
      byClass.put(type, before);
    } else if (before != null && before.epoch > clock.get(before.task.id)) {
      initializerConflict(before.place);
    }
  }

  private void initializerConflict(String place) {
    if (!scheduler.gaps.has(Gap.INITIALIZERS)) {
      scheduler.gaps.add(
          Gap.INITIALIZERS,
          "a class initializer and another thread both use "
              + place
              + ", so it matters when the initializer runs; 'run' tries that");
    }
  }
}
