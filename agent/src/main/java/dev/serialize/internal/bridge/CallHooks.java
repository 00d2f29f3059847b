package dev.serialize.internal.bridge;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Calls on JDK objects that threads may share, and the edges of methods and handlers. */
public final class CallHooks {
  /** The agent's side. */
  public interface Handler {
    /** Returns what to pass to {@link #end}, or null if the call is no operation. */
    @Nullable Object begin(Object receiver, int amount, int site);

    void end(Object call, boolean succeeded, int site);

    void argument(Object argument, int site);

    /** An opaque call is about to use the object. Returns what to pass to {@link #end}, or null. */
    @Nullable Object opaque(Object operand, int site);

    /** The program is about to use a setting of the whole JVM, or a file. */
    void onJvm(int site);

    void caught(@Nullable Object thrown, boolean isKept);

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

  /** By program site: a class whose objects an opaque call there leaves alone. */
  public static Class<?>[] untouched = new Class<?>[0];

  /** Whether opaque calls can matter yet: the run has a second thread, or a weak reference. */
  public static boolean listening;

  /** Set whenever the program calls the JDK. The agent clears it. */
  public static boolean called;

  private CallHooks() {}

  private static boolean isCached(Class<?>[] known, int site, Object object) {
    return site > 0
        && site < known.length
        && known[site] == object.getClass()
        && !AccessHooks.naming;
  }

  @DontInline
  public static @Nullable Object begin(@Nullable Object receiver, int site) {
    if (site > 0) {
      called = true;
    }
    if (receiver == null
        || !AccessHooks.watching && isCached(unshared, site, receiver)
        || isCached(untouched, site, receiver)) {
      return null;
    }
    return begin(receiver, 1, site);
  }

  /** For a call that takes a number of permits, or the index of an element. */
  @DontInline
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

  @DontInline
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
  @DontInline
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
    if (object != null && object.getClass().getClassLoader() == null) {
      if (object instanceof Comparable) {
        use(object, site);
      } else {
        argument(object, site);
      }
    }
  }

  /** Comes before an opaque call that reaches the JVM, and returns what to pass to {@link #end}. */
  public static @Nullable Object beginOpaque(@Nullable Object operand, int site) {
    called = true;
    return listening ? atOpaque(operand, site) : null;
  }

  @DontInline
  private static @Nullable Object atOpaque(@Nullable Object operand, int site) {
    if (operand == null
        || operand instanceof String
        || isCached(untouched, site, operand)
        || !AccessHooks.watching && isCached(unshared, site, operand)
        || !Gate.enter()) {
      return null;
    }
    try {
      return handler.opaque(operand, site);
    } finally {
      Gate.leave();
    }
  }

  /** The same for a call that has no receiver. */
  public static @Nullable Object beginOpaque(int site) {
    return beginOpaque(System.class, site);
  }

  /** Comes before any other opaque call, once for each operand. */
  public static void use(@Nullable Object operand, int site) {
    if (listening) {
      atUse(operand, site);
    }
  }

  @DontInline
  private static void atUse(@Nullable Object operand, int site) {
    // An object of the program's has hooks of its own, unless it has inherited code from the JDK.
    if (operand != null
        && (AccessHooks.naming
            || operand.getClass().getSuperclass() != Object.class
            || operand.getClass().getClassLoader() == null)) {
      beginOpaque(operand, site);
    }
  }

  /** Comes before the JDK compares or prints the components of a record. Only a search cares. */
  public static void components(Object record, int site) {
    if (AccessHooks.naming) {
      beginOpaque(record, site);
    }
  }

  @DontInline
  public static void onJvm(int site) {
    if (Gate.enter()) {
      try {
        handler.onJvm(site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Opens every exception handler, so that none of them runs once the run is over. */
  public static void caught() {
    caught(null, false);
  }

  /** The same for one that may swallow its exception, or that keeps it for a future. */
  @DontInline
  public static void caught(@Nullable Object thrown, boolean isKept) {
    if (Gate.enter()) {
      try {
        handler.caught(thrown, isKept);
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

  @DontInline
  public static void global(int kind) {
    if (Gate.enter()) {
      try {
        handler.global(kind);
      } finally {
        Gate.leave();
      }
    }
  }

  @DontInline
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
  @DontInline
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
