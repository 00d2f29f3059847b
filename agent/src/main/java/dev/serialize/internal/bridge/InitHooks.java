package dev.serialize.internal.bridge;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * Class initialization, which the agent does in place of the JVM so that it can do it again in the
 * next run. A class is named by a number that the rewriter gave it.
 */
public final class InitHooks {
  /** The agent's side. It is called on any thread, and minds the gate itself. */
  public interface Handler {
    void ensure(int type);

    void ensure(Class<?> type);

    void construct(int type);

    void linked(int type);

    @Nullable Object constant(int type, int index);

    void define(@Nullable Object value, int type, int index);

    boolean wasFinal(Field field);

    void usedInAnnotation(Object value);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** By class number: whether it has been initialized in this run. */
  public static boolean[] ready = new boolean[0];

  /** Set by whatever a class initializer may do that restoring its statics would not repeat. */
  public static boolean impure;

  private InitHooks() {}

  public static void ensure(int type) {
    boolean[] known = ready;
    if (type >= known.length || !known[type]) {
      initialize(type, false);
    }
  }

  /** Opens a constructor, which may have been called by reflection or by that of a subclass. */
  public static void construct(int type) {
    boolean[] known = ready;
    if (type >= known.length || !known[type]) {
      initialize(type, true);
    }
  }

  @DontInline
  private static void initialize(int type, boolean isInConstructor) {
    if (isInConstructor) {
      handler.construct(type);
    } else {
      handler.ensure(type);
    }
  }

  /** Comes with a reflective use of a class, or of a field, that would initialize it. */
  @DontInline
  public static void touch(@Nullable Object subject) {
    Class<?> type =
        subject instanceof Field field
            ? Modifier.isStatic(field.getModifiers()) ? field.getDeclaringClass() : null
            : (Class<?>) subject;
    if (type != null && type.getClassLoader() != null) {
      handler.ensure(type);
    }
  }

  public static void touchIf(Class<?> type, boolean initialize) {
    if (initialize) {
      touch(type);
    }
  }

  /** Is all that remains of a class's {@code <clinit>}. */
  public static void linked(int type) {
    handler.linked(type);
  }

  /** Reads a field of an interface, which must stay final and so would be compiled in. */
  @DontInline
  public static @Nullable Object constant(int type, int index) {
    return handler.constant(type, index);
  }

  public static void define(@Nullable Object value, int type, int index) {
    handler.define(value, type, index);
  }

  /** Lets reflection see the {@code final} that a static field has lost. */
  public static int modifiers(int real, Field field) {
    boolean candidate =
        (real & (Modifier.STATIC | Modifier.FINAL)) == Modifier.STATIC
            && field.getDeclaringClass().getClassLoader() != null;
    return candidate && handler.wasFinal(field) ? real | Modifier.FINAL : real;
  }

  /** The JDK has put an enum constant into an annotation, which it caches. */
  public static Object annotated(Object value) {
    if (value != null && value.getClass().getClassLoader() != null) {
      handler.usedInAnnotation(value);
    }
    return value;
  }
}
