package dev.serialize.internal.guide;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import org.jspecify.annotations.Nullable;

/** Who has touched one location in a run, and from where. The latest touch comes first. */
final class Touches {
  /** The locations of one object that are told apart. Of an array, those are the first in use. */
  private static final int MAX_LOCATIONS = 32;

  private static final int MAX_TOUCHES = 24;

  private static final long MONITOR = -2;
  private static final long INTERRUPT_STATUS = -3;
  private static final long LIFE = -4;

  /** What one thread has last done from one place. */
  static final class Touch {
    final Task task;
    final Site place;
    final Op op;
    final boolean writes;
    long step;
    long time;

    /** Whether the location's touch before this one was a read by the same thread. */
    boolean followsCheck;

    /** The outermost and the innermost lock that the thread held. */
    @Nullable Shadow outerLock;

    @Nullable Shadow innerLock;
    @Nullable Touch earlier;

    Touch(Task task, Site place, boolean writes) {
      this.task = task;
      this.place = place;
      this.writes = writes;
      op = task.op;
    }

    boolean sharesLockWith(Task other) {
      return outerLock != null
          && (other.locks.contains(outerLock) || other.locks.contains(innerLock));
    }
  }

  private final long offset;
  private final @Nullable Touches next;
  @Nullable Touch latest;

  private Touches(long offset, @Nullable Touches next) {
    this.offset = offset;
    this.next = next;
  }

  /** Those of the location that the task's operation is on; null if it is none that we follow. */
  static @Nullable Touches of(Task task) {
    Shadow target = task.target;
    if (target == null || task.site.inside) {
      return null;
    }
    return switch (task.op) {
      case READ, VOLATILE_READ -> at(target, task.detail);
      // Other threads seldom have an object before its constructor has returned.
      case WRITE, VOLATILE_WRITE ->
          task.site.method.equals("<init>") ? null : at(target, task.detail);
      // What a thread does with a lock that it holds follows from its taking the lock.
      case QUERY, CALL, OPAQUE -> task.locks.contains(target) ? null : at(target, Shadow.WHOLE);
      case ENTER, WAKE -> at(target, MONITOR);
      case INTERRUPT, CHECK_INTERRUPT -> at(target, INTERRUPT_STATUS);
      case START, INSPECT -> at(target, LIFE);
      default -> task.op.isNetwork() ? at(target, Shadow.WHOLE) : null;
    };
  }

  static boolean writes(Task task) {
    return switch (task.op) {
      case READ, VOLATILE_READ, QUERY, CHECK_INTERRUPT, INSPECT -> false;
      case OPAQUE -> task.site.effect.writes();
      default -> true;
    };
  }

  private static @Nullable Touches at(Shadow target, long offset) {
    Touches first = (Touches) target.touches;
    int count = 0;
    for (Touches each = first; each != null; each = each.next, count++) {
      if (each.offset == offset) {
        return each;
      }
    }
    Touches added = count == MAX_LOCATIONS ? null : new Touches(offset, first);
    target.touches = added == null ? first : added;
    return added;
  }

  /**
   * Moves the task's touch from this place to the front. Its step is still that of its last time,
   * or 0.
   */
  Touch renew(Task task, Site place) {
    boolean writes = writes(task);
    Touch before = null;
    Touch own = latest;
    for (int count = 1;
        own != null && (own.task != task || own.place != place || own.writes != writes);
        count++) {
      own.earlier = count == MAX_TOUCHES ? null : own.earlier;
      before = own;
      own = own.earlier;
    }
    if (own == null) {
      own = new Touch(task, place, writes);
    } else if (before == null) {
      return own;
    } else {
      before.earlier = own.earlier;
    }
    own.followsCheck = latest != null && latest.task == task && !latest.writes;
    own.earlier = latest;
    latest = own;
    return own;
  }
}
