package dev.serialize.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * The kinds of operation. Their labels stand in schedule files and must not change. An event of one
 * may have a {@link Detail}.
 */
public enum Op {
  /** The first step of a thread. */
  BEGIN("begin"),
  START("start"),
  END("end"),

  JOIN("join"),
  INTERRUPT("interrupt"),
  /** Does something to a thread that would have no effect before that thread's start. */
  NEEDS_START("needs-start"),
  /** Reads an interrupt status. */
  CHECK_INTERRUPT("check-interrupt"),
  /** {@code isAlive}, {@code getState} and their kin. */
  INSPECT("inspect"),
  ENTER("monitor-enter"),
  EXIT("monitor-exit"),
  /** Found a monitor taken, where no switch point had announced the attempt. */
  CONTEND("contend"),
  /** Gives up a monitor and joins its wait set. */
  WAIT("wait"),
  /** Takes the monitor back after a wait. */
  WAKE("wake"),
  /** The detail is the id of the thread that was woken, or -1. */
  NOTIFY("notify"),
  /** The detail is the number of threads that were woken. */
  NOTIFY_ALL("notify-all"),
  SLEEP("sleep"),
  YIELD("yield"),
  /** The end of a turn of a loop that changed nothing. */
  SPIN("spin"),
  /** Many turns of a loop without a switch point. */
  LOOP("loop"),
  /** The return from a park. The target is the object that the thread was blocked on. */
  PARK("park"),
  UNPARK("unpark"),
  /** The detail of an access is the offset in the target, or {@link Shadow#WHOLE}. */
  READ("read"),
  WRITE("write"),
  /** A constructor sets a final field, and may have handed out its object before. */
  FINAL_WRITE("final-write"),
  /** The JDK works on an array of the program's, or reflection on the field at this offset. */
  BULK("bulk"),
  /** A call into code without hooks, of which only its site's {@link Effect} is known. */
  OPAQUE("opaque-call"),
  /** Such a call is about to read the target: at this offset, or anywhere in it. */
  UNSEEN_READ("unseen-read"),
  UNSEEN_WRITE("unseen-write"),
  /** The collector has cleared weak references, just before the call at this site. */
  COLLECT("collect"),
  /** A plain access by the JDK's code that cannot be a switch point. */
  INNER_READ("inner-read"),
  INNER_WRITE("inner-write"),
  /** The JDK's code uses a concurrent collection. */
  INNER_USE("inner-use"),
  VOLATILE_READ("volatile-read"),
  VOLATILE_WRITE("volatile-write"),
  /** The read at this site returns an older write. */
  STALE("stale"),
  /** A fence, or the end of an opaque call. Its site's {@link Effect} says what it orders. */
  ORDER("order"),
  /** A call that only reads a thread-safe JDK object. */
  QUERY("query"),
  /** A call that may change one. The detail of either is its {@link Task#need}. */
  CALL("call"),
  /** A call that was suspended, or that ran the program's code, touches its object again. */
  RESUME("resume"),
  /** A call has returned. */
  RETURN("return"),
  /** A call took a {@code java.util.concurrent} lock. */
  LOCK("lock"),
  UNLOCK("unlock"),
  /** Reads the clock, or sets or cancels a timer. */
  TIME("time"),
  /** The thread is held up before it reads the clock. The detail is for how many nanoseconds. */
  DELAY("delay"),
  /** Looks whether a wait with a short timeout must block at all; the target is what it joins. */
  TIMED("timed"),
  /** The clock jumps to the next timer. */
  TICK("tick"),
  /** A thread's timer expired. */
  TIMEOUT("timeout"),
  /** Has waited for another thread's class initializer. */
  INIT("init"),

  /** A class initializer has finished, or a thread makes its first use of the class. */
  CLASS_READY("class-ready"),
  /** One class initializer is about to begin another. */
  NESTED_INIT("nested-init"),
  /** Any other switch point at the beginning of a class initializer, or inside one. */
  INITIALIZING("initializing"),
  /** Takes a port. From here to {@link #SELECT} the target is a {@link Wire}. */
  BIND("bind"),
  LISTEN("listen"),
  CONNECT("connect"),
  ACCEPT("accept"),
  SEND("send"),
  RECEIVE("receive"),
  /** Closes a socket, or one direction of it. */
  CLOSE("close"),
  /** Changes what a selector watches. */
  INTEREST("interest"),
  SELECT("select"),
  /** The network has changed. The target is null, or a thread whose wait that ends. */
  READY("ready"),
  /** A call meets a fault. The target is the {@link Faults.Incident}. */
  FAULT("fault"),
  /** Real input or output has become possible. */
  IO("io"),
  /** The last thread that is no daemon has ended. */
  SHUTDOWN("shutdown"),
  HALT("halt");

  private final String label;

  Op(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  public boolean isNetwork() {
    return ordinal() >= BIND.ordinal() && ordinal() <= SELECT.ordinal();
  }

  public boolean isPlainAccess() {
    return this == READ || this == WRITE;
  }

  /**
   * Whether a step that begins with it takes no model time, so that time does not depend on whether
   * it is a switch point.
   */
  boolean isFree() {
    return isPlainAccess() || isIncidental();
  }

  /**
   * Whether it is a switch point in passing, after which the thread still goes by its last site.
   */
  boolean isIncidental() {
    return this == BULK
        || this == OPAQUE
        || this == FINAL_WRITE
        || this == TIME
        || this == INITIALIZING;
  }

  /** Whether it is the return from a wait for another thread. */
  public boolean endsWait() {
    return this == PARK || this == WAKE || this == JOIN;
  }

  /** Whether the thread has nothing better to do than to let others run. */
  public boolean givesWay() {
    return this == YIELD || this == SPIN || this == LOOP;
  }

  public static @Nullable Op byLabel(String label) {
    for (Op op : values()) {
      if (op.label.equals(label)) {
        return op;
      }
    }
    return null;
  }
}
