package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** A hash of the calling thread's stack and of everything that it and the statics can reach. */
final class Fingerprint {
  private static final int MAX_OBJECTS = 20_000;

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

  private record Slot(long offset, char type) {}

  private static final ClassValue<List<Slot>> SLOTS =
      new ClassValue<>() {
        @Override
        protected List<Slot> computeValue(Class<?> type) {
          return slots(type);
        }
      };

  /** Objects are numbered as they are met. Hashing them would change what the program sees. */
  private final IdentityHashMap<Shadow, Integer> numbers = new IdentityHashMap<>();

  private final Deque<Object> open = new ArrayDeque<>();
  private final Shadows shadows;
  private long hash;

  private Fingerprint(Shadows shadows) {
    this.shadows = shadows;
  }

  /** Returns null if there is too much, or the JVM will not tell. */
  static @Nullable Fingerprint take(Shadows shadows, Collection<Class<?>> classes) {
    Fingerprint fingerprint = new Fingerprint(shadows);
    try {
      // Its thread-local values and random seed. No frame of a fiber need refer to its thread.
      fingerprint.addReference(Thread.currentThread());
      fingerprint.addStack();
      for (Class<?> type : classes) {
        fingerprint.addStatics(type);
      }
      return fingerprint.addReachable() ? fingerprint : null;
    } catch (Throwable unavailable) {
      return null;
    }
  }

  long hash() {
    return hash;
  }

  /** How many objects went into it. */
  int size() {
    return numbers.size();
  }

  private void addStack() throws Throwable {
    for (StackWalker.StackFrame frame : Live.WALKER.walk(Stream::toList)) {
      String type = frame.getClassName();
      if (type.startsWith("dev.serialize.internal.")
          || type.startsWith("java.lang.Serialize")
          || type.startsWith("jdk.internal.vm.")) {
        continue;
      }
      add(type.hashCode() + 31L * frame.getByteCodeIndex());
      Shape shape = Shapes.ofDefined(frame.getDeclaringClass());
      BitSet counts =
          shape == null
              ? null
              : shape.countSlots.get(frame.getMethodName() + frame.getDescriptor());
      Object[] locals = (Object[]) Live.LOCALS.invoke(frame);
      for (int slot = 0; slot < locals.length; slot++) {
        if (counts == null || !counts.get(slot) || !Live.PRIMITIVE.isInstance(locals[slot])) {
          addValue(locals[slot]);
        }
      }
      for (Object value : (Object[]) Live.STACK.invoke(frame)) {
        addValue(value);
      }
    }
  }

  private void addValue(@Nullable Object value) throws Throwable {
    if (Live.PRIMITIVE.isInstance(value)) {
      add((long) Live.VALUE.invoke(value));
    } else {
      addReference(value);
    }
  }

  private void addStatics(Class<?> type) {
    requireNonNull(Shapes.ofDefined(type))
        .variables
        .forEach(
            (name, descriptor) ->
                addField(
                    type,
                    new Slot(
                        JdkAccess.staticOffset(type, name, descriptor), descriptor.charAt(0))));
  }

  private boolean addReachable() {
    while (!open.isEmpty() && numbers.size() < MAX_OBJECTS) {
      Object object = open.remove();
      Class<?> type = object.getClass();
      add(type.getName().hashCode());
      if (object instanceof Object[] array) {
        Arrays.stream(array).forEach(this::addReference);
      } else if (type.isArray()) {
        add(Arrays.deepHashCode(new Object[] {object}));
      } else {
        SLOTS.get(type).forEach(slot -> addField(object, slot));
      }
    }
    return open.isEmpty();
  }

  private void addField(Object base, Slot slot) {
    Object value = Internals.get(base, slot.offset, slot.type);
    if (slot.type == 'L' || slot.type == '[') {
      addReference(value);
    } else {
      add(value instanceof Long wide ? wide : Objects.hashCode(value));
    }
  }

  private void addReference(@Nullable Object object) {
    if (object == null
        || object instanceof Class
        || object instanceof ClassLoader
        || object instanceof Shadow
        || object instanceof ProgramThread) {
      add(0);
    } else if (object instanceof String
        || object instanceof Number && object.getClass().getPackageName().equals("java.lang")) {
      add(object.hashCode());
    } else {
      Integer known = numbers.putIfAbsent(shadows.of(object), numbers.size());
      add(known == null ? -1 : known);
      if (known == null) {
        open.add(object);
      }
    }
  }

  private void add(long value) {
    hash = Rng.mix(hash, value);
  }

  private static List<Slot> slots(Class<?> type) {
    List<Slot> slots = new ArrayList<>();
    for (Class<?> c = type; c != null && c != Reference.class; c = c.getSuperclass()) {
      for (Field field : c.getDeclaredFields()) {
        // Of a thread, what the program keeps in it, but not the way to all the JVM's others.
        boolean skipped = c == Thread.class && !field.getName().startsWith("threadLocal");
        if (!Modifier.isStatic(field.getModifiers()) && !skipped) {
          slots.add(
              new Slot(Internals.offset(field), Type.getDescriptor(field.getType()).charAt(0)));
        }
      }
    }
    return slots;
  }
}
