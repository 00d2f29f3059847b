package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.io.Descriptors;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.net.Network;
import java.io.FileDescriptor;
import java.lang.ref.Reference;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that some threads could ever get hold of, starting from their stacks. It follows the heap
 * through the fields that their code reads. It may find too much, and gives up where code could do
 * anything, as by reflection.
 */
final class Reach {
  private final Run run;
  private final Set<Shadow> objects = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Shadow> ofJdkAlone = Collections.newSetFromMap(new IdentityHashMap<>());

  final ReachedCode code = new ReachedCode();
  private final CallGraph graph;

  /** Whether they have a socket, a pipe or a selector of the modelled network. */
  boolean hasDescriptors;

  /**
   * Null unless only loops are followed. Then it has the JDK objects that are at hand, which count
   * once the loop calls a method of their type.
   */
  private final @Nullable List<Object> atHand;

  /** Takes whether to follow only the loops that the threads are in, and not what comes after. */
  Reach(Run run, boolean loopsOnly) {
    this.run = run;
    graph = new CallGraph(run, code, this::addRoot);
    atHand = loopsOnly ? new ArrayList<>() : null;
  }

  /** Whether these threads could change anything that the others look at. */
  boolean mayChange(Reach others) {
    return others.code.isUnbounded
        || others.code.watchesTheJvm
        || others.code.jdkTypes.isEmpty() && others.code.reads.isEmpty()
        || !Collections.disjoint(code.writes, others.code.reads)
        || others.objects.stream()
            .anyMatch(
                shadow ->
                    isMutable(requireNonNull(shadow.object))
                        && (ofJdkAlone.contains(shadow)
                            || code.mutates && objects.contains(shadow)));
  }

  private static boolean isMutable(Object object) {
    Class<?> type = object.getClass();
    while (!CallGraph.isJdk(type)) {
      type = type.getSuperclass();
    }
    return type != Object.class && !(object instanceof Enum) && type != Record.class;
  }

  boolean has(Object object) {
    return object instanceof Class
        || object instanceof String
        || objects.contains(run.shadows.of(object));
  }

  /** Whether the JDK's own code in these threads has the object, as an executor has its tasks. */
  boolean jdkHas(Object object) {
    return ofJdkAlone.contains(run.shadows.of(object));
  }

  void add(Task task) {
    List<StackWalker.StackFrame> frames = new ArrayList<>();
    run.switcher.visit(task, () -> frames.addAll(Heap.frames()));
    code.isUnbounded |= frames.isEmpty();
    try {
      addRoot(task.thread);
      for (StackWalker.StackFrame frame : frames) {
        Class<?> type = frame.getDeclaringClass();
        for (Object[] values : List.of(Heap.locals(frame), Heap.operands(frame))) {
          for (Object value : values) {
            addRoot(value);
            addObject(CallGraph.isJdk(type) && atHand == null ? value : null, ofJdkAlone);
          }
        }
        graph.addFrame(frame, atHand != null);
      }
      for (int size = -1; size != size() && !code.isUnbounded; ) {
        size = size();
        grow();
      }
    } catch (Throwable unreadable) {
      code.isUnbounded = true;
    }
  }

  private int size() {
    return objects.size() + graph.size();
  }

  private void addRoot(@Nullable Object object) {
    if (atHand != null
        && object != null
        && CallGraph.isJdk(object.getClass())
        && !object.getClass().isArray()) {
      atHand.add(object);
    } else {
      addObject(object, objects);
    }
  }

  private void grow() throws Throwable {
    for (Object object : atHand == null ? List.of() : List.copyOf(atHand)) {
      addObject(
          code.jdkTypes.stream().anyMatch(type -> type.isInstance(object)) ? object : null,
          objects);
    }
    for (Shadow shadow : List.copyOf(objects)) {
      Object object = requireNonNull(shadow.object);
      for (Heap.Slot slot :
          CallGraph.isJdk(object.getClass())
              ? List.<Heap.Slot>of()
              : Heap.slots(object.getClass())) {
        if (slot.isReference() && code.reads.contains(slot.name())) {
          addRoot(slot.of(object));
        }
      }
    }
    graph.grow();
  }

  /** Follows all fields but the program's own, of which only its code says which it reads. */
  private void addObject(@Nullable Object first, Set<Shadow> into) {
    Deque<Object> open =
        new ArrayDeque<>(first == null || Heap.isPrimitive(first) ? List.of() : List.of(first));
    while (!open.isEmpty() && !code.isUnbounded) {
      Object object = open.remove();
      Class<?> type = object.getClass();
      if (Heap.isOpaque(object)
          || object instanceof String
          || into == ofJdkAlone && !CallGraph.isJdk(type) && type.getSuperclass() == Object.class
          || !into.add(run.shadows.of(object))) {
        continue;
      }
      hasDescriptors |=
          object instanceof Selector
              || object instanceof FileDescriptor descriptor
                  && Descriptors.numberOf(descriptor) >= Network.FIRST_NUMBER;
      code.isUnbounded |= into.size() > Fingerprint.MAX_OBJECTS;
      if (!CallGraph.isJdk(type)) {
        // A thread that has been started runs on a stack of its own.
        graph.addType(type, object instanceof Thread thread && run.taskOf(thread) != null);
      }
      if (object instanceof Object[] array) {
        Arrays.stream(array).filter(Objects::nonNull).forEach(open::add);
      } else if (object instanceof Reference<?> reference) {
        code.isUnbounded |= !CallGraph.isJdk(type);
        Optional.ofNullable(CallGraph.isJdk(type) ? reference.get() : null).ifPresent(open::add);
      } else if (object instanceof Thread thread && run.taskOf(thread) == null) {
        code.isUnbounded |= thread.getState() == Thread.State.NEW;
      }
      for (Heap.Slot slot : type.isArray() ? List.<Heap.Slot>of() : Heap.slots(type)) {
        Object value =
            slot.isReference() && (type.isHidden() || CallGraph.isJdk(slot.declarer()))
                ? slot.of(object)
                : null;
        if (value != null) {
          open.add(value);
        }
      }
    }
  }
}
