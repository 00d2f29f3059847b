package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One class as far as its initialization goes. Its state counts only in the generation in which it
 * was set.
 */
final class Initializer {
  enum State {
    NEW,
    RUNNING,
    DONE,
    FAILED
  }

  /** Where the JDK keeps the constants of an enum, in its class object. */
  static final List<Heap.Slot> ENUM_CACHES =
      List.of(enumCache(JdkName.ENUM_CONSTANTS), enumCache(JdkName.ENUM_DIRECTORY));

  final Class<?> type;
  final @Nullable Shape shape;
  final List<Task> waiters = new ArrayList<>(0);
  int generation;
  State state = State.NEW;
  @Nullable Task runner;
  @Nullable Error cause;

  private @Nullable MethodHandle body;
  private @Nullable MethodHandle clear;
  private @Nullable List<Class<?>> parents;
  private @Nullable InterfaceFields fields;
  private @Nullable List<Heap.Slot> statics;

  Initializer(Class<?> type) {
    this.type = type;
    shape = Shapes.ofDefined(type);
  }

  /** Makes it uninitialized, if it was last used in another generation. */
  void enter(int current) {
    if (generation != current) {
      generation = current;
      state = shape == null ? State.DONE : State.NEW;
      waiters.clear();
    }
  }

  private static Heap.Slot enumCache(JdkName field) {
    return new Heap.Slot(Class.class, field.member(), JdkAccess.offset(field), 'L', false);
  }

  /** The static fields that its initializer sets, and then what the JDK has cached of an enum. */
  List<Heap.Slot> statics() {
    if (statics == null) {
      List<Heap.Slot> slots = new ArrayList<>();
      if (requireNonNull(shape).isReset) {
        shape.variables.forEach(
            (name, descriptor) -> slots.add(Heap.staticSlot(type, name, descriptor)));
        slots.addAll(type.isEnum() ? ENUM_CACHES : List.of());
      }
      statics = slots;
    }
    return statics;
  }

  /** Takes an index in {@link #statics}. */
  void set(int index, @Nullable Object value) {
    if (type.isInterface()) {
      fields().set(index, value);
    } else {
      Heap.Slot slot = statics().get(index);
      Internals.put(type, slot.offset(), slot.type(), value);
    }
  }

  InterfaceFields fields() {
    if (fields == null) {
      fields = new InterfaceFields(type, requireNonNull(shape));
    }
    return fields;
  }

  /** The classes and interfaces that are initialized before it, in their order. */
  List<Class<?>> parents() {
    if (parents == null) {
      parents = new ArrayList<>(1);
      if (!type.isInterface()) {
        parents.add(type.getSuperclass());
        addInterfaces(type, parents);
      }
      parents.removeIf(parent -> parent.getClassLoader() == null);
    }
    return parents;
  }

  private static void addInterfaces(Class<?> type, List<Class<?>> parents) {
    for (Class<?> parent : type.getInterfaces()) {
      addInterfaces(parent, parents);
      Shape shape = Shapes.ofDefined(parent);
      if (shape != null && shape.hasDefaultMethods) {
        parents.add(parent);
      }
    }
  }

  /**
   * Clears its static fields. Returns its initializer, or null if the JVM runs that once and for
   * all.
   */
  @Nullable MethodHandle prepare() throws Throwable {
    if (body == null && requireNonNull(shape).isReset) {
      Internals.initialize(type);
      body = find(Traces.INITIALIZER);
      clear = type.isInterface() || shape.variables.isEmpty() ? null : find(Traces.CLEAR);
    }
    if (clear != null) {
      clear.invokeExact();
    } else if (body != null && type.isInterface()) {
      fields().clear();
    }
    return body;
  }

  private MethodHandle find(String method) {
    try {
      return JdkAccess.lookup().findStatic(type, method, MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the initializer of " + type + " is lost", e);
    }
  }

  /** Takes what its initializer or that of a parent threw, and throws what the JVM then would. */
  void finish(@Nullable Throwable thrown) {
    state = thrown == null ? State.DONE : State.FAILED;
    if (thrown != null) {
      // HotSpot keeps only the text and the stack of what was thrown.
      cause =
          new ExceptionInInitializerError(
              "Exception "
                  + thrown.getClass().getName()
                  + (thrown.getMessage() == null ? "" : ": " + thrown.getMessage())
                  + " [in thread \""
                  + Thread.currentThread().getName()
                  + "\"]");
      cause.setStackTrace(thrown.getStackTrace());
      throw thrown instanceof Error error ? error : new ExceptionInInitializerError(thrown);
    }
  }
}
