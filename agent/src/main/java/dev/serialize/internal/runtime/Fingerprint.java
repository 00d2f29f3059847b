package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A hash of everything that the statics and some roots can reach. */
final class Fingerprint {
  static final int MAX_OBJECTS = 20_000;

  /** So many elements of an array of numbers count as one object. */
  private static final int ELEMENTS = 32;

  /** Objects are numbered as they are met. Hashing them would change what the program sees. */
  private final IdentityHashMap<Shadow, Integer> numbers = new IdentityHashMap<>();

  private final Deque<Object> open = new ArrayDeque<>();
  private final Run run;
  private long hash;
  private long elements;

  /** The objects that a walk has yet to meet, and after which it ends; or null. */
  private @Nullable Set<Shadow> sought;

  private Fingerprint(Run run) {
    this.run = run;
  }

  /** With the thread's local values and random seed. No frame of a fiber need refer to it. */
  private static Fingerprint ofThread(Run run) {
    Fingerprint fingerprint = new Fingerprint(run);
    fingerprint.addReference(Thread.currentThread());
    return fingerprint;
  }

  /** Of what one object and the statics of these classes can reach; null if that is too much. */
  static @Nullable Long of(Run run, Object root, List<Class<?>> classes) {
    Fingerprint fingerprint = new Fingerprint(run);
    fingerprint.addReference(root);
    try {
      return fingerprint.addReachable(classes, MAX_OBJECTS, Long.MAX_VALUE)
          ? fingerprint.hash
          : null;
    } catch (LinkageError fieldOfMissingType) {
      return null;
    }
  }

  /**
   * With the calling thread's whole stack. Returns null beyond so many objects, or if the JVM will
   * not tell.
   */
  static @Nullable Fingerprint withStack(Run run, int most) {
    Fingerprint fingerprint = ofThread(run);
    try {
      fingerprint.addFrames(Heap.frames());
      return fingerprint.addReachable(run.initialized, most, Long.MAX_VALUE) ? fingerprint : null;
    } catch (Throwable unavailable) {
      return null;
    }
  }

  /** Does not depend on what the JIT has made of the stack. Returns null beyond so many objects. */
  static @Nullable Fingerprint withRoots(Run run, List<Object> roots, int most) {
    Fingerprint fingerprint = ofThread(run);
    roots.forEach(fingerprint::addReference);
    try {
      return fingerprint.addReachable(run.initialized, most, (long) most * ELEMENTS)
          ? fingerprint
          : null;
    } catch (LinkageError fieldOfMissingType) {
      return null;
    }
  }

  /**
   * Removes what the threads' stacks and the statics hold strongly, as far as so many objects show.
   */
  static void removeReachable(Run run, Set<Shadow> sought, int most) {
    Fingerprint walk = new Fingerprint(run);
    walk.sought = sought;
    List<StackWalker.StackFrame> frames = new ArrayList<>();
    for (Task task : run.scheduler.threads.all()) {
      if (!task.hasEnded() || task.isJvm()) {
        run.switcher.visit(task, () -> frames.addAll(Heap.frames()));
      }
    }
    try {
      walk.addFrames(frames);
      if (!sought.isEmpty()) {
        walk.addReachable(run.initialized, most, (long) most * ELEMENTS);
      }
    } catch (Throwable unavailable) {
      // What has been met so far is reachable all the same.
    }
  }

  long hash() {
    return hash;
  }

  /** How many objects went into it. */
  int size() {
    return numbers.size();
  }

  private void addFrames(List<StackWalker.StackFrame> frames) throws Throwable {
    for (StackWalker.StackFrame frame : frames) {
      if (frame.getClassName().startsWith("org.junit.")
          || frame.getClassName().startsWith("org.testng.")) {
        // The framework that has called the test holds none of its state, but much of its own.
        continue;
      }
      add(frame.getClassName().hashCode() + 31L * frame.getByteCodeIndex());
      Shape shape = Shapes.ofDefined(frame.getDeclaringClass());
      BitSet counts =
          shape == null
              ? null
              : shape.countSlots.get(frame.getMethodName() + frame.getDescriptor());
      Object[] locals = Heap.locals(frame);
      for (int slot = 0; slot < locals.length; slot++) {
        if (counts == null || !counts.get(slot) || !Heap.isPrimitive(locals[slot])) {
          addValue(locals[slot]);
        }
      }
      for (Object value : Heap.operands(frame)) {
        addValue(value);
      }
    }
  }

  private void addValue(@Nullable Object value) throws Throwable {
    if (value != null && Heap.isPrimitive(value)) {
      add(Heap.bits(value));
    } else {
      addReference(value);
    }
  }

  private boolean addReachable(List<Class<?>> classes, int mostObjects, long mostElements) {
    for (Class<?> type : classes) {
      requireNonNull(Shapes.ofDefined(type))
          .variables
          .forEach((name, descriptor) -> addField(type, Heap.staticSlot(type, name, descriptor)));
    }
    while (!open.isEmpty()
        && numbers.size() < mostObjects
        && (sought == null || !sought.isEmpty())) {
      Object object = open.remove();
      Class<?> type = object.getClass();
      add(type.getName().hashCode());
      elements += type.isArray() ? java.lang.reflect.Array.getLength(object) : 0;
      if (elements > mostElements) {
        return false;
      } else if (object instanceof Object[] array) {
        Arrays.stream(array).forEach(this::addReference);
      } else if (type.isArray()) {
        add(Arrays.deepHashCode(new Object[] {object}));
      } else {
        Heap.slots(type).forEach(slot -> addField(object, slot));
      }
    }
    return open.isEmpty();
  }

  private void addField(Object base, Heap.Slot slot) {
    Object value = slot.of(base);
    if (slot.isReference()) {
      addReference(value);
    } else {
      add(value instanceof Long wide ? wide : Objects.hashCode(value));
    }
  }

  private void addReference(@Nullable Object object) {
    // What has been printed is kept under the launcher, and not under the bare agent.
    if (object == null || Heap.isOpaque(object) || object.getClass() == PrintStream.class) {
      add(0);
    } else if (object instanceof String
        || object instanceof Number && object.getClass().getPackageName().equals("java.lang")) {
      add(object.hashCode());
    } else {
      Shadow shadow = run.shadows.of(object);
      if (sought != null) {
        sought.remove(shadow);
      }
      Integer known = numbers.putIfAbsent(shadow, numbers.size());
      add(known == null ? -1 : known);
      if (known == null) {
        open.add(object);
      }
    }
  }

  private void add(long value) {
    hash = Rng.mix(hash, value);
  }
}
