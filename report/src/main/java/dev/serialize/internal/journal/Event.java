package dev.serialize.internal.journal;

import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a thread did, or the reason why it stopped running. */
public final class Event {
  /** For any kind but {@link #DID}, the operation is the one that the thread stopped before. */
  public enum Phase {
    DID,
    PREEMPTED,
    YIELDED,
    /** It waits for a lock. */
    BLOCKED,
    /** It waits for anything else. */
    WAITING
  }

  public final Phase kind;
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

  /** Whether it is only a test framework's work on a timeout. */
  public boolean isFrameworks;

  /** Whether it is a read that has returned an older write. */
  public boolean isStale;

  public long step;
  public long time;

  /** What was read or written, or the object's state after a call; see {@link Inspector#value}. */
  public @Nullable Object value;

  /**
   * Whom a notify woke, who held the lock that blocked it, or who could have run when the clock
   * jumped.
   */
  public @Nullable Task other;

  /** For a call: its first arguments and its result, each as {@link #value} is. */
  public List<Object> arguments = List.of();

  public @Nullable Object result;

  /** The size of the collection or queue that a call is on, afterwards; or null. */
  public @Nullable Object size;

  /** The field or variable by which its target is known, or the empty string. */
  public String holder = "";

  /** For an access through a handle or an updater: the name of the field, if that is known. */
  public String field = "";

  /** Whether its thread's stack was looked at, and the program's innermost method in that. */
  public boolean hasStack;

  public @Nullable Call call;

  /** The name of the pool's task or the coroutine that it is part of, or the empty string. */
  public String job = "";

  /** If its place is in Kotlin's library of coroutines: the program's call that has led there. */
  public Site entry = Site.NONE;

  public Event(Phase kind, Task task, Op op, @Nullable Shadow target) {
    this.kind = kind;
    this.task = task;
    this.op = op;
    this.target = target;
  }

  /** The line to show. */
  public Site source() {
    return entry == Site.NONE ? place : entry;
  }

  /** Whether it is only the work of starting, scheduling and ending coroutines. */
  public boolean isDispatching() {
    return place.inCoroutines && (entry == Site.NONE || entry.takesBlock());
  }

  public boolean did(Op wanted) {
    return kind == Phase.DID && op == wanted;
  }

  /** Whether it reads or changes data, rather than synchronizes. */
  public boolean isAccess() {
    return kind == Phase.DID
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

  /** Whether both are accesses to one location. */
  public boolean isAt(Event other) {
    return isAccess() && other.isAccess() && target == other.target && detail == other.detail;
  }

  /** Whether it uses this JDK object, or one of its parts or wrappers. */
  public boolean reaches(JdkObject object) {
    JdkObject used = whole != null || target == null ? whole : target.whole;
    return used == object || object.wrappers.contains(used);
  }

  /** Whether it is the beginning of a wait on a monitor or a condition. */
  public boolean beginsWait() {
    return did(Op.WAIT) && !inJdk || callsLock("await");
  }

  /** Whether it is a notify or a signal. */
  public boolean signals() {
    return did(Op.NOTIFY) || did(Op.NOTIFY_ALL) || callsLock("signal");
  }

  /** Whether both are the same operation of the same thread in the same place, in any two runs. */
  public boolean isLike(Event other) {
    return kind == other.kind
        && op == other.op
        && task.lineage == other.task.lineage
        && place.key == other.place.key
        && place.line == other.place.line;
  }

  static boolean isMemory(Op op) {
    return op.isPlainAccess() || op == Op.VOLATILE_READ || op == Op.VOLATILE_WRITE;
  }
}
