package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Headers;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.io.Descriptors;
import dev.serialize.internal.jdk.Inside;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkLayout;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.Nature;
import dev.serialize.internal.jdk.Receiver;
import dev.serialize.internal.jdk.Role;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.NativeMemory;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.rewrite.CodeSite;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Tells a search what a call can reach through one operand, and no hook will show: the arrays that
 * the JDK has been given, the memory behind a buffer, the file behind a stream. It reads fields,
 * since another thread may be in the middle of a call on any of these objects.
 */
final class Operands {
  /** Beyond so many objects the search gives up its claim to be complete. */
  private static final int MAX_OBJECTS = 10_000;

  /** The descriptors below this are the standard streams, whose order is the output's. */
  private static final int FIRST_FILE = 3;

  private final Run run;
  private final CodeSite site;
  private final Set<Shadow> met = new HashSet<>();
  private final Deque<Object> open = new ArrayDeque<>();

  /** Whether the call goes through the elements of the collections and arrays that it meets. */
  private boolean isDeep;

  /** Whether it goes through them in an order that depends on their hashes. */
  private boolean isInHashOrder;

  private Operands(Run run, CodeSite site) {
    this.run = run;
    this.site = site;
  }

  /** Does nothing outside a search. */
  static void tell(Run run, Object operand, CodeSite site) {
    if (run.policy.isSearch) {
      new Operands(run, site).walk(operand);
    }
  }

  /** Tells of one place that the call reads or writes. */
  static void emit(Run run, Shadow target, long offset, CodeSite site) {
    if (run.scheduler.threads.all().size() > 1) {
      boolean writes = site.effect == Effect.NONE ? site.op != Op.QUERY : site.effect.writes();
      run.scheduler.emit(
          run.task(), writes ? Op.UNSEEN_WRITE : Op.UNSEEN_READ, target, offset, site);
    }
  }

  private void walk(Object root) {
    JdkCall call = site.call;
    if (site.effect.range() == Effect.Range.ANYTHING && run.scheduler.threads.alive() > 1) {
      run.scheduler.gaps.add(Gap.OPAQUE_CALLS, site.calledType());
    }
    if (site.effect.reachesBeyondOperands()) {
      emit(run.jvm());
    }
    if (site.subject.equals("hashCode") && hasIdentityHash(root)
        || call != null && call.seesOrder() && isSalted(root)) {
      run.scheduler.gaps.add(Gap.IDENTITY_HASHES);
    }
    isInHashOrder =
        call != null && call.seesOrder() && isHashTable(Receiver.of(root.getClass()).target(root));
    isDeep = isInHashOrder || call != null && call.looksAtElements;
    meet(root);
    for (boolean isRoot = true; !open.isEmpty(); isRoot = false) {
      if (met.size() > MAX_OBJECTS) {
        run.scheduler.gaps.add(Gap.OPAQUE_CALLS, site.calledType());
        return;
      }
      visit(open.remove(), isRoot);
    }
  }

  private void meet(@Nullable Object object) {
    if (object == null) {
      return;
    } else if (isInHashOrder && hasIdentityHash(object)) {
      run.scheduler.gaps.add(Gap.IDENTITY_HASHES);
    }
    Class<?> type = JdkTypes.nearest(object.getClass());
    boolean leadsOn =
        readsFieldsOf(object)
            ? !Heap.isOpaque(object)
            : type == Record.class
                ? isDeep
                : type != Object.class
                    && !Heap.isOpaque(object)
                    && (isDeep
                            && (object instanceof Collection
                                || object instanceof Map
                                || object instanceof Optional)
                        || !JdkTypes.isImmutable(type));
    if (leadsOn && met.add(run.shadows.of(object))) {
      open.add(object);
    }
  }

  private void visit(Object object, boolean isRoot) {
    Shadow shadow = run.shadows.of(object);
    shadow.wasOperand |= isRoot;
    Class<?> type = JdkTypes.nearest(object.getClass());
    Nature nature = JdkTypes.of(Type.getInternalName(type));
    if (readsFieldsOf(object)) {
      visitFields(object, shadow);
    }
    if (type == Object.class) {
      return;
    } else if (type.isArray()) {
      // Only the program's own arrays are used from outside the objects that hold them.
      if ((shadow.wasOperand || site.call != null && site.call.readsFields)
          && (!isRoot || site.op == Op.BULK || site.descriptor.isEmpty())) {
        emit(shadow);
      }
      if (isDeep && object instanceof Object[] array) {
        Arrays.stream(array).forEach(this::meet);
      }
    } else if (object instanceof FileDescriptor file) {
      if (Descriptors.numberOf(file) >= FIRST_FILE) {
        emit(run.jvm());
      }
    } else if (object instanceof Buffer || type.getName().startsWith(JdkName.SEGMENTS)) {
      visitMemory(object);
    } else if (nature.reachesJvm() && !type.isHidden() && type != Record.class) {
      if (!isRoot && object instanceof Closeable && !(object instanceof FileOutputStream)) {
        emit(run.jvm());
      } else if (object instanceof FileOutputStream) {
        enter(object);
      }
    } else if (nature != Nature.RUNS_TASKS) {
      visitLocal(object, shadow, isRoot);
    }
  }

  private boolean readsFieldsOf(Object object) {
    return site.call != null
        && site.call.readsFields
        && !object.getClass().isArray()
        && !JdkTypes.isJdk(object.getClass());
  }

  /** A copy reads each field of the program's object, and serialization goes on through them. */
  private void visitFields(Object object, Shadow shadow) {
    for (Heap.Slot slot : Heap.slots(object.getClass())) {
      if (!JdkTypes.isJdk(slot.declarer()) && run.scheduler.threads.all().size() > 1) {
        run.scheduler.emit(run.task(), Op.UNSEEN_READ, shadow, slot.offset(), site);
        if (isDeep && slot.isReference()) {
          meet(slot.of(object));
        }
      }
    }
  }

  /** Several buffers or segments may be views of one memory, or of a file. */
  private void visitMemory(Object view) {
    boolean isOnHeap = false;
    for (Heap.Slot slot : Heap.slots(view.getClass())) {
      Object held = slot.isReference() ? slot.of(view) : null;
      if (held != null && held.getClass().isArray()) {
        isOnHeap = true;
        emit(run.shadows.of(held));
      } else if (held instanceof Buffer && !((Buffer) view).isDirect()) {
        isOnHeap = true;
        meet(held);
      } else if (held instanceof FileDescriptor
          || view.getClass().getName().startsWith(JdkName.SEGMENTS + "Mapped")) {
        emit(run.jvm());
      }
    }
    if (!isOnHeap) {
      emit(run.shadows.of(NativeMemory.ALL));
    }
  }

  private void visitLocal(Object object, Shadow shadow, boolean isRoot) {
    Class<?> type = object.getClass();
    Inside inside = JdkLayout.of(type).inside;
    Role role = Receiver.of(type).role();
    // The program may be about to use an element by itself, but not a node or a lock.
    boolean isInReach =
        shadow.wasOperand
            || isDeep
                && Modifier.isPublic(type.getModifiers())
                && !(object instanceof Lock
                    || object instanceof Condition
                    || object instanceof Closeable
                    || object instanceof Thread);
    if (!isRoot && inside != Inside.NONE && (isInReach || isData(object))) {
      // A search would not try the order in which the program's own call opens the object first.
      InsideHandler.open(run, object, site);
    } else if (role == Role.SAFE
        ? !isRoot && isInReach
        : shadow.wasOperand
            && (inside == Inside.NONE || inside == Inside.STREAM)
            && !type.isHidden()
            && !(object instanceof Record)
            && !JdkTypes.isImmutable(type)) {
      emit(run.shadows.of(Receiver.of(type).target(object)));
    }
    boolean hasHooksInside = inside != Inside.NONE && inside != Inside.WRAPPER || role == Role.SAFE;
    boolean holdsElements =
        isData(object)
            || isData(type.getNestHost())
            || role == Role.SAFE && !(object instanceof Closeable);
    if (!(object instanceof Thread)
        && (isDeep && !(role == Role.SAFE && object instanceof Closeable)
            || !hasHooksInside
            || !holdsElements
            || object instanceof Iterator)) {
      enter(object);
    }
  }

  private void enter(Object object) {
    for (Heap.Slot slot : Heap.slots(object.getClass())) {
      if (slot.isReference() && (object instanceof Record || JdkTypes.isJdk(slot.declarer()))) {
        meet(slot.of(object));
      }
    }
  }

  private void emit(Shadow target) {
    emit(run, target, Shadow.WHOLE, site);
  }

  private static boolean isData(Object object) {
    Class<?> type = object instanceof Class<?> host ? host : object.getClass();
    return Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type)
        || type == StringBuilder.class;
  }

  private static boolean isHashTable(Object object) {
    return (object instanceof HashMap && !(object instanceof LinkedHashMap)
            || object instanceof ConcurrentHashMap
            || object instanceof Hashtable
            || object instanceof IdentityHashMap
            || object instanceof WeakHashMap)
        && ((Map<?, ?>) object).size() > 1;
  }

  /** Whether it is one of the sets and maps whose order the JDK varies on purpose. */
  private static boolean isSalted(Object object) {
    return JdkTypes.isImmutable(object.getClass())
        && (object instanceof Set<?> set && set.size() > 1
            || object instanceof Map<?, ?> map && map.size() > 1);
  }

  private static boolean hasIdentityHash(Object object) {
    int hash = Headers.peek(object);
    return hash > 0
        && hash < ValueHooks.PRIVATE_HASH
        && !(object instanceof String
            || object instanceof Number
            || object instanceof Boolean
            || object instanceof Character);
  }
}
