package dev.serialize.internal.bridge;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Fields and array elements. Each hook comes before its access. Site 0 is one that is not open. */
public final class AccessHooks {
  /** The agent's side. */
  public interface Handler {
    void field(Object object, int site);

    void staticField(int type, int site);

    void element(Object array, int index, int site);

    void offset(@Nullable Object base, long offset, int site);

    /** An access through a {@code VarHandle} or a field updater. */
    void indirect(Object accessor, @Nullable Object target, int index, int site);

    void constructing(int site);

    void finalField(Object object, boolean isHandedOut, int start, int site);

    void bulk(Object array, int from, int to, boolean isFirst, int site);

    /** An access through reflection to a plain field. */
    void reflected(Object object, long offset, int site);

    void allocated(Object object);

    void order(int site);

    /** Whether the weak compare-and-set that comes next is to fail. */
    boolean failsSpuriously();

    void toolLock(boolean recordsCall);

    void done();

    void escape(Object object, boolean forGood);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** Whether plain accesses matter now: they are points or watched, and someone could notice. */
  public static boolean watching;

  /** Whether the run is one of a systematic search. */
  public static boolean naming;

  /** Whether this run may have stale reads. */
  public static boolean weak;

  /** Whether the access that is just being made needs {@link #done}. */
  public static boolean unsettled;

  /** Whether the run lets waits end and weak swaps fail for no reason. */
  public static boolean spurious;

  private static boolean swapFails;

  private AccessHooks() {}

  /** Returns the value that a weak compare-and-set is to write. */
  @DontInline
  public static @Nullable Object weakUpdate(@Nullable Object expected, @Nullable Object update) {
    if (!spurious || !Gate.enter()) {
      return update;
    }
    try {
      swapFails = handler.failsSpuriously();
      return swapFails ? expected : update;
    } finally {
      Gate.leave();
    }
  }

  public static boolean weakResult(boolean swapped) {
    return swapped && !(spurious && Gate.controlled() && swapFails);
  }

  /** Follows an access that the model of weak memory may track. */
  public static void done() {
    if (unsettled) {
      settle();
    }
  }

  @DontInline
  private static void settle() {
    if (Gate.enter()) {
      try {
        handler.done();
      } finally {
        Gate.leave();
      }
    }
  }

  /** Code with no hooks is about to use the fields or elements of this object, or this field. */
  public static void escape(@Nullable Object object, boolean forGood) {
    if (weak && object != null) {
      atEscape(object, forGood);
    }
  }

  @DontInline
  private static void atEscape(Object object, boolean forGood) {
    if (Gate.enter()) {
      try {
        handler.escape(object instanceof Field field ? field.getDeclaringClass() : object, forGood);
      } finally {
        Gate.leave();
      }
    }
  }

  /** A tool is about to take a monitor, which is a real one. */
  @DontInline
  public static void toolLock(boolean recordsCall) {
    if (Gate.enter()) {
      try {
        handler.toolLock(recordsCall);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void plainField(@Nullable Object object, int site) {
    if (watching) {
      atField(object, site);
    }
  }

  public static void field(@Nullable Object object, int site) {
    if (site != 0) {
      atField(object, site);
    }
  }

  @DontInline
  private static void atField(@Nullable Object object, int site) {
    if (object != null && Gate.enter(site)) {
      try {
        handler.field(object, site);
      } finally {
        Gate.leave();
      }
    } else if (ShowHooks.on && object != null) {
      evaluated(object, 0, site);
    }
  }

  /** Begins a constructor that has calls of {@link #finalField}. */
  @DontInline
  public static void constructing(int site) {
    if (Gate.enter()) {
      try {
        handler.constructing(site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Takes whether this very constructor has passed its object on, and the site of its start. */
  @DontInline
  public static void finalField(Object object, boolean isHandedOut, int start, int site) {
    if (Gate.enter()) {
      try {
        handler.finalField(object, isHandedOut, start, site);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void plainStaticField(int type, int site) {
    if (watching) {
      staticField(type, site);
    }
  }

  @DontInline
  public static void staticField(int type, int site) {
    if (Gate.enter(site)) {
      try {
        handler.staticField(type, site);
      } finally {
        Gate.leave();
      }
    } else if (ShowHooks.on) {
      evaluated(null, type, site);
    }
  }

  public static void plainElement(@Nullable Object array, int index, int site) {
    if (watching) {
      atElement(array, index, site);
    }
  }

  public static void element(@Nullable Object array, int index, int site) {
    if (site != 0) {
      atElement(array, index, site);
    }
  }

  @DontInline
  private static void atElement(@Nullable Object array, int index, int site) {
    if (array != null && Gate.enter(site)) {
      try {
        handler.element(array, index, site);
      } finally {
        Gate.leave();
      }
    } else if (ShowHooks.on && array != null) {
      evaluated(array, index, site);
    }
  }

  private static void evaluated(@Nullable Object object, int index, int site) {
    Gate.Evaluation evaluation = Gate.evaluating();
    if (evaluation != null && site > 0) {
      evaluation.beforeRead(object, index, site);
    }
  }

  public static void offset(@Nullable Object base, long offset, int site) {
    if (site != 0) {
      atOffset(base, offset, site);
    }
  }

  @DontInline
  private static void atOffset(@Nullable Object base, long offset, int site) {
    if (Gate.enter(site)) {
      try {
        handler.offset(base, offset, site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** A call of the JDK is about to work on an array. Its first array has the switch point. */
  @DontInline
  public static void bulk(@Nullable Object array, int from, int to, boolean isFirst, int site) {
    if ((watching || naming) && array != null && array.getClass().isArray() && Gate.enter()) {
      try {
        handler.bulk(array, from, to, isFirst, site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Takes whether the calling class has hooks at its plain accesses. */
  @DontInline
  public static void reflected(
      @Nullable Field field, @Nullable Object object, boolean plain, int site) {
    int modifiers = field == null ? Modifier.FINAL : field.getModifiers();
    boolean isVolatile = Modifier.isVolatile(modifiers);
    if (field == null || !isVolatile && (!plain || !watching || Modifier.isFinal(modifiers))) {
      return;
    }
    Class<?> declarer = field.getDeclaringClass();
    Object base =
        Modifier.isStatic(modifiers) ? declarer : declarer.isInstance(object) ? object : null;
    if (base != null && isVolatile) {
      offset(base, Internals.offset(field), site);
    } else if (base != null && Gate.enter()) {
      try {
        handler.reflected(base, Internals.offset(field), site);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void indirect(
      @Nullable Object accessor, @Nullable Object target, int index, int site) {
    if (site != 0) {
      atIndirect(accessor, target, index, site);
    }
  }

  @DontInline
  private static void atIndirect(
      @Nullable Object accessor, @Nullable Object target, int index, int site) {
    if (accessor != null && Gate.enter(site)) {
      try {
        handler.indirect(accessor, target, index, site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** A fence, or a call that has the effect of one. */
  @DontInline
  public static void order(int site) {
    if (watching && Gate.enter()) {
      try {
        handler.order(site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Comes after an allocation, in systematic searches only. */
  @DontInline
  public static void allocated(@Nullable Object object) {
    if (naming && object != null && Gate.enter()) {
      try {
        handler.allocated(object);
      } finally {
        Gate.leave();
      }
    }
  }
}
