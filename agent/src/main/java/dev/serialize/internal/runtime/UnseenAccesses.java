package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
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
        start.entry != progress(run.running.task) || isHandedOut && run.policy.plainPoints;
    if (mayBeShared && run.policy.stopsAtFinalField(site)) {
      run.treatAccess(
          Policy.Treatment.POINT,
          Op.FINAL_WRITE,
          object,
          AccessHandler.fieldOffset(object, site),
          site);
    }
  }

  private static long progress(Task task) {
    return (long) task.id << Integer.SIZE | Integer.toUnsignedLong(task.synchronizingSteps);
  }

  /** Takes the range of indexes that the site's operation is known to cover. */
  static void array(Run run, Object array, int from, int to, boolean mayBePoint, CodeSite site) {
    int end = Math.min(to, Array.getLength(array));
    if (mayBePoint) {
      run.treatAccess(
          run.policy.ofOpaqueCall(site, site.effect), Op.BULK, array, Shadow.WHOLE, site);
    }
    if (run.policy.isSearch) {
      run.shadows.of(array).wasOperand = true;
      if (site.op == Op.BULK || end - from > MAX_ELEMENTS || !run.policy.tellsElements()) {
        Operands.tell(run, array, site);
      }
    }
    if (run.policy.opensJdk && run.policy.hasRivals() && requireNonNull(site.call).sorts()) {
      InsideHandler.beginSort(run, array, site);
    }
    if (site.op != Op.BULK && run.policy.tellsElements() && from >= 0) {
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

  /** Reflection is about to read or write a plain field. */
  static void field(Run run, Object object, long offset, CodeSite site) {
    Policy.Treatment treatment = run.policy.ofOpaqueCall(site, site.effect);
    run.treatAccess(treatment, Op.BULK, object, offset, site);
    if (run.policy.isSearch && treatment != Policy.Treatment.POINT) {
      Operands.emit(run, run.shadows.of(object), offset, site);
    }
  }
}
