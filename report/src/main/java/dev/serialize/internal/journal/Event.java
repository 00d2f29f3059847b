package dev.serialize.internal.journal;

import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import org.jspecify.annotations.Nullable;

/** Something that a thread did, or the reason why it stopped running. */
public final class Event {
  /** For any kind but {@link #DID}, the operation is the one that the thread stopped before. */
  public enum Kind {
    DID,
    PREEMPTED,
    YIELDED,
    /** It waits for a lock. */
    BLOCKED,
    /** It waits for anything else. */
    WAITING
  }

  public final Kind kind;
  public final Task task;
  public final Op op;
  public final @Nullable Shadow target;

  /** As {@link Op} says, except that of an access to an array element it is the index. */
  public long detail;

  /** The line of the program, also for an operation inside the JDK; or {@link Site#NONE}. */
  public Site place = Site.NONE;

  /** Whether the operation is the JDK's own, and the place that of the call which led to it. */
  public boolean inJdk;

  /** For an operation inside an open JDK object: that object, and the place in its code. */
  public @Nullable JdkObject whole;

  public Site inner = Site.NONE;

  public long step;
  public long time;

  /** What was read or written, or the object's state after a call; see {@link Inspector#value}. */
  public @Nullable Object value;

  /**
   * Whom a notify woke, who held the lock that blocked it, or who could have run when the clock
   * jumped.
   */
  public @Nullable Task other;

  public Event(Kind kind, Task task, Op op, @Nullable Shadow target) {
    this.kind = kind;
    this.task = task;
    this.op = op;
    this.target = target;
  }

  public boolean did(Op wanted) {
    return kind == Kind.DID && op == wanted;
  }

  /** Whether it reads or changes data, rather than synchronizes. */
  public boolean isAccess() {
    return kind == Kind.DID
        && target != null
        && (isMemory(op) || (op == Op.QUERY || op == Op.CALL) && target.synchronizer == null);
  }

  /** For an access: whether it may change its location. */
  public boolean writes() {
    return op == Op.WRITE || op == Op.VOLATILE_WRITE || op == Op.CALL;
  }

  /** Whether it is a call of such a method on a JDK lock or on one of its conditions. */
  public boolean callsLock(String methodPrefix) {
    return did(Op.CALL)
        && target != null
        && target.synchronizer != null
        && target.typeName().endsWith("Lock")
        && place.subject.startsWith(methodPrefix);
  }

  static boolean isMemory(Op op) {
    return op.isPlainAccess() || op == Op.VOLATILE_READ || op == Op.VOLATILE_WRITE;
  }
}
