package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.memory.Storage;
import dev.serialize.internal.memory.WeakMemory;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Connects the model of weak memory with the program's real memory, for one run. */
final class WeakAccess implements Storage {
  /** Stands for the type of a place that is no one field or element. */
  static final char UNKNOWN = 0;

  /** The objects that are followed from one that a thread has got hold of through a race. */
  private static final int MAX_OBJECTS = 1000;

  private static final ClassValue<long[]> ELEMENTS =
      new ClassValue<>() {
        @Override
        protected long[] computeValue(Class<?> type) {
          return new long[] {Internals.arrayBase(type), Internals.arrayScale(type)};
        }
      };

  final WeakMemory model;
  private final Run run;

  WeakAccess(Run run) {
    this.run = run;
    model = new WeakMemory(run.plan.rules().memory(), this);
  }

  /** All references are alike, and so are the types of one byte. */
  static char typeOf(char descriptor) {
    return descriptor == '[' ? 'L' : descriptor == 'Z' ? 'B' : descriptor;
  }

  private static char typeOf(Class<?> type) {
    return type.isPrimitive() ? typeOf(type.descriptorString().charAt(0)) : 'L';
  }

  /**
   * The type of an access through a handle, an updater or {@code Unsafe}, if it is to just one
   * field or element of that type. To take anything else for a reference would crash the JVM.
   */
  static char typeOf(@Nullable Object accessor, CodeSite site, Object base, long offset) {
    char type =
        accessor instanceof VarHandle handle
            ? typeOf(handle.varType())
            : typeIn(accessor == null ? site.subject : site.owner);
    Class<?> holder = base.getClass();
    if (holder.isArray()) {
      long[] layout = ELEMENTS.get(holder);
      long position = offset - layout[0];
      boolean fits =
          position >= 0
              && position % layout[1] == 0
              && position / layout[1] < Array.getLength(base);
      return fits && typeOf(holder.getComponentType()) == type ? type : UNKNOWN;
    } else if (base instanceof Class<?>) {
      return offset > 0 ? type : UNKNOWN;
    }
    Heap.Slot slot = Heap.slotAt(base, offset);
    return slot != null && typeOf(slot.type()) == type ? type : UNKNOWN;
  }

  private static char typeIn(String name) {
    String[] words = {
      "Reference", "Object", "Int", "Long", "Boolean", "Byte", "Short", "Char", "Float", "Double"
    };
    for (int i = 0; i < words.length; i++) {
      if (name.contains(words[i])) {
        return "LLIJBBSCFD".charAt(i);
      }
    }
    return UNKNOWN;
  }

  /** The switch point and the event of an access, and between them what the model makes of it. */
  void perform(Task task, boolean isPoint, Object base, long offset, char type, CodeSite site) {
    Shadow target = run.shadows.of(base);
    if (isPoint) {
      run.scheduler.offer(task, site.op, target, offset, site);
    }
    if (type != UNKNOWN && model.tracks(task, target, site)) {
      boolean writing = site.op == Op.WRITE || site.op == Op.VOLATILE_WRITE;
      AccessHooks.unsettled = model.access(task, site, writing, target, offset, base, offset, type);
    }
    run.scheduler.emit(task, site.op, target, offset, site);
  }

  /** The beginning of a call on an atomic, with the index of the element if it is an array. */
  void beginCall(Task task, Shadow target, Object atomic, int index, CodeSite site) {
    Class<?> type = atomic.getClass();
    while (type.getClassLoader() != null) {
      type = type.getSuperclass();
    }
    Heap.Slot slot = Heap.slots(type).get(0);
    Object base = slot.type() == '[' ? requireNonNull(slot.of(atomic)) : atomic;
    boolean tracks =
        (base == atomic || index >= 0 && index < Array.getLength(base))
            && model.tracks(task, target, site);
    run.scheduler.calls.begin(task, site.op, target, 0, site);
    if (tracks) {
      long[] layout =
          base == atomic ? new long[] {slot.offset(), 0} : ELEMENTS.get(base.getClass());
      char held = base == atomic ? typeOf(slot.type()) : typeOf(base.getClass().getComponentType());
      model.access(
          task,
          site,
          site.op == Op.CALL,
          target,
          Shadow.WHOLE,
          base,
          layout[0] + layout[1] * index,
          held);
    }
  }

  void settle() {
    AccessHooks.unsettled = false;
    model.settle();
  }

  @Override
  public @Nullable Object get(Object base, long offset, char type) {
    return Internals.get(base, offset, type);
  }

  @Override
  public void put(Object base, long offset, char type, @Nullable Object value) {
    Internals.put(base, offset, type, value);
  }

  /** The program's own reads of its other fields have hooks, but the JDK's may have none. */
  @Override
  public @Nullable List<Shadow> behindFinalFields(Object root) {
    record Found(Object object, boolean isBehind) {}
    List<Set<Shadow>> met = List.of(new HashSet<>(), new LinkedHashSet<>());
    Deque<Found> open = new ArrayDeque<>();
    if (!root.getClass().isArray()) {
      open.add(new Found(root, false));
    }
    try {
      while (!open.isEmpty()) {
        Found found = open.remove();
        Object object = found.object;
        if (Heap.isOpaque(object)
            || object instanceof String
            || !met.get(found.isBehind ? 1 : 0).add(run.shadows.of(object))) {
          continue;
        } else if (met.get(0).size() + met.get(1).size() > MAX_OBJECTS) {
          return null;
        }
        if (object instanceof Object[] array) {
          Arrays.stream(array)
              .filter(Objects::nonNull)
              .forEach(item -> open.add(new Found(item, found.isBehind)));
        }
        for (Heap.Slot slot :
            object.getClass().isArray() ? List.<Heap.Slot>of() : Heap.slots(object.getClass())) {
          boolean isBehind = found.isBehind || slot.isFinal();
          Object value =
              slot.isReference() && (isBehind || CallGraph.isJdk(slot.declarer()))
                  ? slot.of(object)
                  : null;
          if (value != null) {
            open.add(new Found(value, isBehind));
          }
        }
      }
    } catch (LinkageError fieldOfMissingType) {
      return null;
    }
    return List.copyOf(met.get(1));
  }

  @Override
  public boolean loopOnlyReads(Site read) {
    if (!read.isOnlyExit) {
      StackWalker.StackFrame caller = Heap.frames().get(1);
      Shape shape = Shapes.ofDefined(caller.getDeclaringClass());
      if (shape == null
          || !shape.polls.contains(
              Shape.poll(caller.getMethodName(), caller.getLineNumber(), read.method))) {
        return false;
      }
    }
    Reach loop = new Reach(run, true);
    loop.add(run.running.task);
    return !loop.code.isUnbounded && !loop.code.writes.contains(read.subject);
  }
}
