package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.StackRoom;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import java.lang.reflect.Array;

/**
 * The switch points before accesses that have no hooks of their own: those to final fields, and
 * those that the JDK makes for the program. Every mode thins them out alike, since a schedule
 * counts them as steps.
 */
final class UnseenAccesses {
  /** The elements of one call that the race detector hears of. */
  private static final int MAX_ELEMENTS = 256;

  private UnseenAccesses() {}

  static void constructing(Run run, CodeSite start) {
    start.entry = progress(run.running.task);
  }

  /** Another thread can have the object if its constructor has synchronized or handed it out. */
  static void finalField(
      Run run, Object object, boolean isHandedOut, CodeSite start, CodeSite site) {
    boolean mayBeShared =
        start.entry != progress(run.running.task) || isHandedOut && run.plan.rules().plainPoints();
    if (mayBeShared && hasRivals(run) && AccessHandler.isDense(AccessHandler.hit(run, site))) {
      StackRoom.forOperation();
      long offset = AccessHandler.fieldOffset(object, site);
      run.scheduler.perform(run.task(), Op.FINAL_WRITE, run.shadows.of(object), offset, site);
    }
  }

  private static long progress(Task task) {
    return (long) task.id << Integer.SIZE | Integer.toUnsignedLong(task.synchronizingSteps);
  }

  /** Takes the range of indexes that the site's operation is known to cover. */
  static void array(Run run, Object array, int from, int to, boolean mayBePoint, CodeSite site) {
    int end = Math.min(to, Array.getLength(array));
    // A sort is told as reads, since it writes nothing to an array that is in order.
    boolean isToldWhole =
        site.op != Op.BULK && end - from <= MAX_ELEMENTS && !site.subject.equals("sort");
    if (!isToldWhole || !tellsElements(run) || run.plan.rules().plainPoints()) {
      place(run, array, Shadow.WHOLE, mayBePoint, site);
    }
    if (tellsElements(run) && from >= 0) {
      Shadow shadow = run.shadows.of(array);
      // Not from the site's cache: one call of arraycopy may see arrays of every type.
      long base = Internals.arrayBase(array.getClass());
      long scale = Internals.arrayScale(array.getClass());
      for (int i = from; i < end && i - from < MAX_ELEMENTS; i++) {
        run.countAccess();
        run.scheduler.emit(run.task(), site.op, shadow, base + scale * i, site);
      }
    }
  }

  /** A call has used a buffer's limit or position. Its contents come next, and have no hooks. */
  static void buffer(Run run, Shadow buffer, Site call) {
    if (hasRivals(run) && (call.subject.startsWith("get") || call.subject.startsWith("put"))) {
      run.scheduler.emit(run.task(), Op.BULK, buffer, Shadow.WHOLE, call);
    }
  }

  private static boolean tellsElements(Run run) {
    return run.seesInside && run.seesAllAccesses && hasRivals(run);
  }

  static void place(Run run, Object object, long offset, boolean mayBePoint, CodeSite site) {
    if (!hasRivals(run)) {
      return;
    }
    if (mayBePoint
        && run.plan.rules().plainPoints()
        && AccessHandler.isDense(AccessHandler.hit(run, site))) {
      StackRoom.forOperation();
      run.scheduler.perform(run.task(), Op.BULK, run.shadows.of(object), offset, site);
    } else if (run.plan.rules().mode().searches()) {
      run.scheduler.emit(run.task(), Op.BULK, run.shadows.of(object), offset, site);
    }
  }

  private static boolean hasRivals(Run run) {
    return run.running.task.atomic == 0 && run.scheduler.threads.all().size() > 1;
  }
}
