package dev.serialize.internal.analysis;

import dev.serialize.internal.memory.VectorClock;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.result.Tally;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A search that switches only at synchronization is complete if there is no data race. The race
 * detector cannot tell that where the JDK makes the access, since it does not know which elements a
 * call uses. This finds the pairs that may be such a race.
 */
final class BulkConflicts {
  /** The JDK's methods of these names do not write to an array that they are given. */
  private static final Set<String> READERS =
      Set.of(
          "<init>",
          "addAll",
          "allOf",
          "anyOf",
          "append",
          "asList",
          "binarySearch",
          "clone",
          "compare",
          "copyOf",
          "copyOfRange",
          "copyValueOf",
          "deepEquals",
          "deepHashCode",
          "deepToString",
          "encodeToString",
          "equals",
          "format",
          "formatted",
          "hash",
          "hashCode",
          "invoke",
          "join",
          "mismatch",
          "newInstance",
          "of",
          "print",
          "printf",
          "println",
          "stream",
          "toString",
          "valueOf",
          "write");

  private record Place(Shadow target, long offset) {}

  private record Use(Task task, boolean write, boolean isBulk) {}

  private record Latest(int epoch, Site site) {}

  private final Map<Place, Map<Use, Latest>> uses = new HashMap<>();
  private @Nullable String conflict;

  void event(Task task, VectorClock clock, Op op, Shadow target, long detail, Site site) {
    boolean isArray = target.object != null && target.object.getClass().isArray();
    boolean write;
    switch (op) {
      case READ, INNER_READ -> write = false;
      case WRITE, INNER_WRITE -> write = true;
      case BULK ->
          write = isArray ? !READERS.contains(site.subject) : !site.subject.startsWith("get");
      default -> {
        return;
      }
    }
    if (conflict != null || task.atomic > 0) {
      return;
    }
    Use use = new Use(task, write, op == Op.BULK);
    Map<Use, Latest> earlier =
        uses.computeIfAbsent(
            new Place(target, isArray ? Shadow.WHOLE : detail), unused -> new HashMap<>(4));
    earlier.forEach(
        (other, latest) -> {
          if ((other.isBulk || use.isBulk)
              && (other.write || write)
              && latest.epoch > clock.get(other.task.id)) {
            conflict =
                use.isBulk
                    ? describe(target, site, latest.site)
                    : describe(target, latest.site, site);
          }
        });
    earlier.put(use, new Latest(clock.get(task.id), site));
  }

  private static String describe(Shadow target, Site call, Site other) {
    return (call.subject.equals("<init>") ? "a constructor" : call.subject + "()")
        + " at "
        + call
        + " works on "
        + target.typeName()
        + ", which another thread uses at "
        + other
        + ", with nothing to order the two";
  }

  void addWarnings(Tally tally) {
    if (conflict != null) {
      tally.warn(Tally.BULK, conflict);
    }
  }
}
