package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.engine.FiberEngine;
import dev.serialize.internal.io.Origin;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Reads the fields of any object and the variables of the calling thread's frames. */
final class Heap {
  /**
   * @param type the first character of its descriptor
   */
  record Slot(Class<?> declarer, String name, long offset, char type, boolean isFinal) {
    boolean isReference() {
      return type == 'L' || type == '[';
    }

    @Nullable Object of(Object base) {
      return Internals.get(base, offset, type);
    }
  }

  /** {@code LiveStackFrame}, the JDK's internal way to the local variables of frames. */
  private static final class Live {
    static final StackWalker WALKER;
    static final MethodHandle LOCALS = JdkAccess.method(JdkName.LIVE_LOCALS);
    static final MethodHandle STACK = JdkAccess.method(JdkName.LIVE_STACK);
    static final MethodHandle VALUE = JdkAccess.method(JdkName.LIVE_PRIMITIVE);
    static final Class<?> PRIMITIVE = JdkAccess.type(JdkName.LIVE_PRIMITIVE);

    static {
      try {
        WALKER =
            (StackWalker)
                JdkAccess.method(JdkName.LIVE_WALKER)
                    .invoke(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE));
      } catch (Throwable e) {
        throw Internals.rethrow(e);
      }
    }
  }

  private static final ClassValue<List<Slot>> SLOTS =
      new ClassValue<>() {
        @Override
        protected List<Slot> computeValue(Class<?> type) {
          return findSlots(type);
        }
      };

  private Heap() {}

  /** The calling thread's frames, innermost first, without the agent's. */
  static List<StackWalker.StackFrame> frames() {
    return Live.WALKER.walk(
        frames ->
            frames
                // Below a fiber's entry are the frames of the thread that carries it.
                .takeWhile(
                    frame -> !frame.getClassName().startsWith(FiberEngine.class.getName() + "$"))
                .filter(frame -> !Origin.isAgents(frame.getClassName()))
                .toList());
  }

  /** Objects, and values for which {@link #isPrimitive} holds. */
  static Object[] locals(StackWalker.StackFrame frame) throws Throwable {
    return (Object[]) Live.LOCALS.invoke(frame);
  }

  static Object[] operands(StackWalker.StackFrame frame) throws Throwable {
    return (Object[]) Live.STACK.invoke(frame);
  }

  static boolean isPrimitive(@Nullable Object value) {
    return Live.PRIMITIVE.isInstance(value);
  }

  static long bits(Object primitive) throws Throwable {
    return (long) Live.VALUE.invoke(primitive);
  }

  /**
   * Whether an object has no state of the program's in it, and leads to the whole JVM or into the
   * agent.
   */
  static boolean isOpaque(Object object) {
    return object instanceof Class
        || object instanceof ClassLoader
        || object instanceof ThreadGroup
        || Origin.isAgents(object.getClass().getName());
  }

  static List<Slot> slots(Class<?> type) {
    return SLOTS.get(type);
  }

  /** The field of an object, or the static field of a class, at this offset; or null. */
  static @Nullable Slot slotAt(Object base, long offset) {
    try {
      if (base instanceof Class<?> type) {
        for (Field field : type.getDeclaredFields()) {
          if (Modifier.isStatic(field.getModifiers()) && Internals.offset(field) == offset) {
            return staticSlot(type, field.getName(), Type.getDescriptor(field.getType()));
          }
        }
        return null;
      }
      for (Slot slot : slots(base.getClass())) {
        if (slot.offset == offset) {
          return slot;
        }
      }
      return null;
    } catch (LinkageError fieldOfMissingType) {
      return null;
    }
  }

  static Slot staticSlot(Class<?> type, String name, String descriptor) {
    return new Slot(
        type, name, JdkAccess.staticOffset(type, name, descriptor), descriptor.charAt(0), false);
  }

  private static List<Slot> findSlots(Class<?> type) {
    List<Slot> slots = new ArrayList<>();
    for (Class<?> c = type; c != null && c != Reference.class; c = c.getSuperclass()) {
      for (Field field : c.getDeclaredFields()) {
        // Of a thread, what the program keeps in it, but not the way to all the JVM's others.
        boolean skipped = c == Thread.class && !field.getName().startsWith("threadLocal");
        if (!Modifier.isStatic(field.getModifiers()) && !skipped) {
          slots.add(
              new Slot(
                  c,
                  field.getName(),
                  Internals.offset(field),
                  Type.getDescriptor(field.getType()).charAt(0),
                  Modifier.isFinal(field.getModifiers())));
        }
      }
    }
    return slots;
  }
}
