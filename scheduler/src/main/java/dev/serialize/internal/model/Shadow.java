package dev.serialize.internal.model;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the model knows of one of the program's objects during one run. */
public final class Shadow {
  /** The offset of an access that concerns all of an object, as a call on a list does. */
  public static final long WHOLE = -1;

  /** Null only while the program collects garbage, and afterwards if the object was garbage. */
  public @Nullable Object object;

  /** The task, if the object is a thread that has been started. */
  public @Nullable Task task;

  /** Set if the object is a JDK lock, semaphore or latch. */
  public @Nullable Synchronizer synchronizer;

  /** Whether it has been found out if it is one. */
  public boolean isClassified;

  /** Names the object alike in all runs of a systematic search; 0 where its origin is unknown. */
  public long lineage;

  /** What {@code Thread.getId} answers, or 0 until that is decided. */
  public long threadId;

  /** The race detector's state. */
  public @Nullable Object history;

  /** Who has touched it from where, in a run that is watched for pairs. */
  public @Nullable Object touches;

  /** The state of the model of weak memory. */
  public @Nullable Object memory;

  /** If the object is part of a JDK object that the program uses, or is one: that object. */
  public @Nullable JdkObject whole;

  /** What the agent knows of it as such a part. */
  public @Nullable Object part;

  /** How many of the events that are kept for a report name it. */
  public int mentions;

  /** The identity hash under which the shadow is filed. */
  public int hash;

  /** Whether that hash was made up for filing, and the program has not seen it. */
  public boolean hashIsPrivate;

  /** Whether the program has called the object, or handed it to the JDK. */
  public boolean usedByProgram;

  /** In a search: whether it has been an operand of a call, so that the JDK may have kept it. */
  public boolean wasOperand;

  @Nullable Task owner;
  int holds;
  @Nullable ArrayDeque<Task> entering;
  @Nullable ArrayDeque<Task> invited;
  @Nullable List<Task> waiting;
  @Nullable List<Task> guarded;

  public Shadow(Object object) {
    this.object = object;
  }

  /** The owner of the object's monitor. */
  public @Nullable Task owner() {
    return owner;
  }

  /** Whether a call can use many of its places at once, and not say which. */
  public boolean hasElements() {
    return object != null && (object.getClass().isArray() || object == NativeMemory.ALL);
  }

  public List<Task> waitSet() {
    return waiting == null ? List.of() : waiting;
  }

  /** Whether the model would lose nothing by forgetting this shadow. */
  public boolean isDispensable() {
    return !(object instanceof Thread)
        && owner == null
        && isEmpty(entering)
        && isEmpty(invited)
        && isEmpty(waiting)
        && synchronizer == null;
  }

  private static boolean isEmpty(@Nullable Collection<Task> tasks) {
    return tasks == null || tasks.isEmpty();
  }

  /** The simple name of the object's class, or {@code Name.class} if it is one. */
  public String typeName() {
    if (synchronizer != null) {
      return synchronizer.typeName();
    }
    if (object instanceof Class<?> type) {
      return simpleName(type) + ".class";
    }
    return object == null ? "Object" : simpleName(object.getClass());
  }

  private static String simpleName(Class<?> type) {
    if (type.isArray()) {
      return simpleName(type.getComponentType()) + "[]";
    }
    String name = type.getName();
    if (type.isHidden()) {
      return "lambda";
    }
    name = name.substring(name.lastIndexOf('.') + 1);
    String inner = name.substring(name.lastIndexOf('$') + 1);
    return inner.isEmpty() || Character.isDigit(inner.charAt(0)) ? name : inner;
  }
}
