package dev.serialize.internal.analysis;

import dev.serialize.internal.memory.VectorClock;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.result.Tally;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A search runs each class initializer in one piece, on the first thread that happens to need it.
 * That loses nothing unless the initializer and another thread use one thing with nothing to order
 * them, be it a field or a lock. This finds such a pair.
 */
final class InitializerConflicts {
  private record Place(Shadow target, long key) {}

  private record Use(Task task, boolean write, boolean initializing) {}

  /** For each kind of use of each place, the epoch of the latest. */
  private final Map<Place, Map<Use, Integer>> uses = new HashMap<>();

  /** What a thread did to a place before it ran an initializer that uses the place too. */
  private record Before(Task task, int epoch, String place) {}

  private final Map<Task, Before> inInitializer = new HashMap<>();
  private final Map<Shadow, Before> byClass = new HashMap<>();

  private @Nullable String conflict;

  /** Takes what the task knows before the operation has told it more. */
  void event(Task task, VectorClock clock, Op op, Shadow target, long detail, Site site) {
    if (op == Op.CLASS_READY) {
      classReady(task, clock, target, detail == 1);
      return;
    }
    boolean write = op != Op.READ && op != Op.VOLATILE_READ && op != Op.QUERY;
    Place place =
        switch (op) {
          case READ, WRITE, VOLATILE_READ, VOLATILE_WRITE -> new Place(target, detail);
          case QUERY, CALL -> new Place(target, Shadow.WHOLE);
          case ENTER, CONTEND, INTERRUPT, UNPARK -> new Place(target, Shadow.WHOLE - 1);
          default -> null;
        };
    if (place == null || conflict != null || !site.inProgram) {
      return;
    }
    Use use = new Use(task, write, task.atomic > 0);
    Map<Use, Integer> earlier = uses.computeIfAbsent(place, unused -> new HashMap<>(4));
    earlier.forEach(
        (other, epoch) -> {
          if (!other.initializing && !use.initializing || !other.write && !write) {
            return;
          }
          if (epoch > clock.get(other.task.id)) {
            conflict = target.typeName() + " at " + site;
          } else if (!other.initializing && other.task == task) {
            inInitializer.put(task, new Before(task, epoch, target.typeName() + " at " + site));
          }
        });
    earlier.put(use, clock.get(task.id));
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
      conflict = before.place;
    }
  }

  void addWarnings(Tally tally) {
    if (conflict != null) {
      tally.warn(
          Tally.CYCLE,
          "a class initializer and another thread both use "
              + conflict
              + ", so it matters when the initializer runs; 'run' tries that");
    }
  }
}
