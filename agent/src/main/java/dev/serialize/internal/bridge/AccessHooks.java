package dev.serialize.internal.bridge;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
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

    void allocated(Object object);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** Whether plain accesses matter now: they are points or watched, and someone could notice. */
  public static boolean watching;

  /** Whether the run is one of a systematic search. */
  public static boolean naming;

  private AccessHooks() {}

  public static void plainField(@Nullable Object object, int site) {
    if (watching) {
      field(object, site);
    }
  }

  public static void field(@Nullable Object object, int site) {
    if (site != 0 && object != null && Gate.enter(site)) {
      try {
        handler.field(object, site);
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

  public static void staticField(int type, int site) {
    if (Gate.enter(site)) {
      try {
        handler.staticField(type, site);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void plainElement(@Nullable Object array, int index, int site) {
    if (watching) {
      element(array, index, site);
    }
  }

  public static void element(@Nullable Object array, int index, int site) {
    if (site != 0 && array != null && Gate.enter(site)) {
      try {
        handler.element(array, index, site);
      } finally {
        Gate.leave();
      }
    }
  }

  public static void offset(@Nullable Object base, long offset, int site) {
    if (site != 0 && Gate.enter(site)) {
      try {
        handler.offset(base, offset, site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Of the accesses through reflection, only those to volatile fields are seen. */
  public static void reflected(@Nullable Field field, @Nullable Object object, int site) {
    if (field != null && Modifier.isVolatile(field.getModifiers())) {
      Class<?> declarer = field.getDeclaringClass();
      boolean isStatic = Modifier.isStatic(field.getModifiers());
      if (isStatic || declarer.isInstance(object)) {
        offset(isStatic ? declarer : object, Internals.offset(field), site);
      }
    }
  }

  public static void indirect(
      @Nullable Object accessor, @Nullable Object target, int index, int site) {
    if (site != 0 && accessor != null && Gate.enter(site)) {
      try {
        handler.indirect(accessor, target, index, site);
      } finally {
        Gate.leave();
      }
    }
  }

  /** Comes after an allocation, in systematic searches only. */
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
