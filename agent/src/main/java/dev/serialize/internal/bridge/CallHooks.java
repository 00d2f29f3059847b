package dev.serialize.internal.bridge;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Calls on JDK objects that threads may share, and the edges of methods and handlers. */
public final class CallHooks {
  /** The agent's side. */
  public interface Handler {
    /** Returns what to pass to {@link #end}, or null if the call is no operation. */
    @Nullable Object begin(Object receiver, int amount, int site);

    void end(Object call, boolean succeeded, int site);

    void argument(Object argument, int site);

    /** The program is about to read or write a setting of the whole JVM. */
    void setting(int site);

    void caught();

    void executorCall();

    /** Keeps the thread running from a call with +1 to one with -1, unless it must wait. */
    void atomic(int change);

    /** The program is about to use state that the JDK keeps for the whole JVM. */
    void global(int kind);

    /** The method that stands in for one that is about to be invoked, or that method itself. */
    Method reflect(Method method, @Nullable Object receiver, int site);

    MethodHandle redirect(MethodHandle handle);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** By program site: a class whose calls there matter only while plain accesses do. */
  public static Class<?>[] unshared = new Class<?>[0];

  private CallHooks() {}

  public static @Nullable Object begin(@Nullable Object receiver, int site) {
    Class<?>[] known = unshared;
    if (receiver == null
        || !AccessHooks.watching
            && site > 0
            && site < known.length
            && known[site] == receiver.getClass()) {
      return null;
    }
    return begin(receiver, 1, site);
  }

  /** For a call that takes a number of permits, or the index of an element. */
  public static @Nullable Object begin(@Nullable Object receiver, int amount, int site) {
    if (receiver == null || !Gate.enter(site)) {
      Gate.Evaluation evaluation = Gate.evaluating();
      if (evaluation != null && receiver != null) {
        evaluation.beforeCall(receiver, site);
      }
      return null;
    }
    try {
      return handler.begin(receiver, amount, site);
    } finally {
      Gate.leave();
    }
  }

  public static void end(@Nullable Object call, int site) {
    if (call != null) {
      end(true, call, site);
    }
  }

  public static void end(boolean succeeded, @Nullable Object call, int site) {
    if (call != null && Gate.enter()) {
      try {
        handler.end(call, succeeded, site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** A collection is about to be handed to the JDK, which will go through it unobserved. */
  public static void argument(@Nullable Object argument, int site) {
    if (argument != null && Gate.enter()) {
      try {
        handler.argument(argument, site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** As {@link #argument}, for the many objects that are turned into text. */
  public static void printed(@Nullable Object object, int site) {
    if (object != null
        && object.getClass().getClassLoader() == null
        && !(object instanceof Comparable)) {
      argument(object, site);
    }
  }

  public static void setting(int site) {
    if (Gate.enter()) {
      try {
        handler.setting(site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Opens every exception handler, so that none of them runs once the run is over. */
  public static void caught() {
    if (Gate.enter()) {
      try {
        handler.caught();
      } finally {
        Gate.leave();
      }
    }
  }

  /** Comes before a static method of a class that runs tasks, such as {@code supplyAsync}. */
  public static void executorCall() {
    if (Gate.controlled()) {
      handler.executorCall();
    }
  }

  public static void beginAtomic() {
    if (Gate.controlled()) {
      handler.atomic(1);
    }
  }

  public static void endAtomic() {
    if (Gate.controlled()) {
      handler.atomic(-1);
    }
  }

  public static void global(int kind) {
    if (Gate.enter()) {
      try {
        handler.global(kind);
      } finally {
        Gate.leave();
      }
    }
  }

  public static @Nullable Method reflect(
      @Nullable Method method, @Nullable Object receiver, int site) {
    if (method == null || method.getDeclaringClass().getClassLoader() != null || !Gate.enter()) {
      return method;
    }
    try {
      return handler.reflect(method, receiver, site);
    } finally {
      Gate.leave();
    }
  }

  /** The arguments for what {@link #reflect} returned: a hook takes the receiver first. */
  public static Object @Nullable [] reflectArguments(
      Method actual, Method original, Object receiver, Object @Nullable [] arguments) {
    if (actual == original || Modifier.isStatic(original.getModifiers())) {
      return arguments;
    }
    Object[] rest = arguments == null ? new Object[0] : arguments;
    Object[] all = new Object[rest.length + 1];
    all[0] = receiver;
    System.arraycopy(rest, 0, all, 1, rest.length);
    return all;
  }

  /** Comes after the lookup of a method handle. */
  public static MethodHandle redirect(MethodHandle handle) {
    if (!Gate.enter()) {
      return handle;
    }
    try {
      return handler.redirect(handle);
    } finally {
      Gate.leave();
    }
  }
}
