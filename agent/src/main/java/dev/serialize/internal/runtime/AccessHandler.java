package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.StackRoom;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkLayout;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.Receiver;
import dev.serialize.internal.model.AccessMode;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.NativeMemory;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.rewrite.ClassRef;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Sites;
import java.lang.invoke.VarHandle;
import java.util.HashMap;
import org.jspecify.annotations.Nullable;

/** Memory accesses, from the bridge to the model. A location is an object and an offset in it. */
final class AccessHandler implements AccessHooks.Handler {
  private static final Site TOOL_LOCK = Site.ordering("tools", Effect.ordering(Order.BOTH));

  /** A volatile access to a place that is not known. */
  private static final Site ANYWHERE = Site.ordering("anywhere", JdkCall.ANYTHING);

  /** Where a kind of VarHandle or updater keeps what it points at; -1 for what it lacks. */
  private record Layout(long offset, long base, long target) {}

  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          long offset =
              Math.max(
                  inherited(type, JdkName.HANDLE_OFFSET.member()),
                  inherited(type, JdkName.UPDATER_OFFSET.member()));
          boolean isStatic = type.getName().contains("FieldStatic");
          return new Layout(
              offset,
              isStatic ? inherited(type, JdkName.HANDLE_BASE.member()) : -1,
              type.getName().replace('.', '/').equals(JdkName.LAZY_HANDLE.owner())
                  ? inherited(type, JdkName.LAZY_HANDLE.member())
                  : -1);
        }
      };

  private static long inherited(Class<?> type, String field) {
    long offset = -1;
    for (Class<?> c = type; c != null && offset < 0; c = c.getSuperclass()) {
      offset = Internals.offset(c, field);
    }
    return offset;
  }

  @Override
  public void field(Object object, int number) {
    CodeSite site = Sites.get(number);
    long offset = fieldOffset(object, site);
    if (site.inside) {
      InsideHandler.access(Run.current, object, offset, site, site.isLink);
    } else {
      access(object, offset, site, site.descriptor.charAt(0));
    }
  }

  @Override
  public void constructing(int site) {
    UnseenAccesses.constructing(Run.current, Sites.get(site));
  }

  @Override
  public void finalField(Object object, boolean isHandedOut, int start, int site) {
    UnseenAccesses.finalField(Run.current, object, isHandedOut, Sites.get(start), Sites.get(site));
  }

  @Override
  public void bulk(Object array, int from, int to, boolean isFirst, int site) {
    UnseenAccesses.array(Run.current, array, from, to, isFirst, Sites.get(site));
  }

  @Override
  public void reflected(Object object, long offset, int site) {
    UnseenAccesses.field(Run.current, object, offset, Sites.get(site));
    // Others may have used the field at the switch point.
    if (AccessHooks.weak) {
      escape(object, false);
    }
  }

  static long fieldOffset(Object object, CodeSite site) {
    if (site.offset == 0) {
      Class<?> declarer = object.getClass();
      while (declarer.getSuperclass() != null && !declarer.getName().equals(site.owner)) {
        declarer = declarer.getSuperclass();
      }
      site.offset = inherited(declarer, site.subject);
      site.isLink = site.inside && JdkLayout.mayBePart(site.descriptor);
    }
    return site.offset;
  }

  @Override
  public void staticField(int type, int number) {
    CodeSite site = Sites.get(number);
    Class<?> declarer = ClassRef.get(type).resolve();
    if (declarer != null) {
      access(declarer, staticOffset(declarer, site), site, site.descriptor.charAt(0));
    }
  }

  static long staticOffset(Class<?> declarer, CodeSite site) {
    if (site.offset == 0) {
      site.offset = JdkAccess.staticOffset(declarer, site.subject, site.descriptor);
    }
    return site.offset;
  }

  @Override
  public void element(Object array, int index, int number) {
    CodeSite site = Sites.get(number);
    if (index < 0 || index >= java.lang.reflect.Array.getLength(array)) {
      return;
    }
    long offset = elementOffset(array, index, site);
    if (site.inside) {
      InsideHandler.access(Run.current, array, offset, site, holdsParts(array));
    } else {
      access(array, offset, site, site.descriptor.charAt(0));
    }
  }

  /** An array of {@code Object} holds the program's elements. */
  private static boolean holdsParts(Object array) {
    return array instanceof Object[] && array.getClass() != Object[].class;
  }

  /** An access through a handle or {@code Unsafe}. Takes whether it is to a reference. */
  private static void located(
      @Nullable Object accessor, Object base, long offset, CodeSite site, boolean isReference) {
    if (!site.inside) {
      boolean isTracked = site.mayBeWeak && Run.current.weak != null;
      access(
          base,
          offset,
          site,
          isTracked ? WeakAccess.typeOf(accessor, site, base, offset) : WeakAccess.UNKNOWN);
    } else if (base != NativeMemory.ALL) {
      // The type of the field is not known here. What is in it tells a node from an element.
      Object value = isReference ? Internals.getReference(base, offset) : null;
      boolean isLink =
          base.getClass().isArray()
              ? isReference && holdsParts(base)
              : isReference && (value == null || isKin(base, value));
      InsideHandler.access(Run.current, base, offset, site, isLink);
    }
  }

  private static boolean isKin(Object holder, Object value) {
    return value.getClass().getNestHost() == holder.getClass().getNestHost();
  }

  static long elementOffset(Object array, int index, CodeSite site) {
    if (site.offset == 0) {
      site.scale = Internals.arrayScale(array.getClass());
      site.offset = Internals.arrayBase(array.getClass());
    }
    return site.offset + site.scale * index;
  }

  @Override
  public void offset(@Nullable Object base, long offset, int number) {
    CodeSite site = Sites.get(number);
    // Addresses differ from run to run.
    located(
        null,
        base == null ? NativeMemory.ALL : base,
        base == null ? 0 : offset,
        site,
        site.inside && base != null && site.subject.contains("Reference"));
  }

  @Override
  public void indirect(Object accessor, @Nullable Object target, int index, int number) {
    CodeSite site = Sites.get(number);
    Object handle = accessor;
    Layout layout = LAYOUTS.get(handle.getClass());
    if (layout.target >= 0) {
      handle = requireNonNull(Internals.getReference(handle, layout.target));
      layout = LAYOUTS.get(handle.getClass());
    }
    Object base = layout.base >= 0 ? Internals.getReference(handle, layout.base) : target;
    if (layout.base >= 0 && base instanceof Class<?> type) {
      Gate.depth = 0;
      InitHooks.touch(type);
      Gate.depth = 1;
    }
    // Several buffers or segments may be views of one memory.
    if (base == null
        || base instanceof java.nio.Buffer
        || base.getClass().getName().startsWith(JdkName.SEGMENTS)) {
      located(handle, NativeMemory.ALL, 0, site, false);
      // That memory may be an array, which others use directly.
      if (AccessHooks.watching && site.mode != null && site.mode != AccessMode.PLAIN) {
        Run.current.scheduler.emit(Run.current.task(), Op.ORDER, null, 0, ANYWHERE);
      }
      if (base != null && Run.current.policy.isSearch) {
        Operands.tell(Run.current, base, site.with(Effect.plain(site.op == Op.VOLATILE_WRITE)));
      }
    } else if (base.getClass().isArray() && index >= 0) {
      located(
          handle,
          base,
          elementOffset(base, index, site),
          site,
          base instanceof Object[] array && index < array.length);
    } else {
      located(
          handle,
          base,
          layout.offset >= 0 ? Internals.getLong(handle, layout.offset) : 0,
          site,
          layout.offset >= 0
              && site.inside
              && handle instanceof VarHandle variable
              && !variable.varType().isPrimitive());
    }
  }

  private static void access(Object object, long offset, CodeSite site, char type) {
    Run run = Run.current;
    WeakAccess weak = site.mayBeWeak ? run.weak : null;
    if (weak == null
        || !run.policy.seesAllAccesses
        || run.running.task.atomic > 0
        || run.scheduler.threads.all().size() == 1) {
      access(object, offset, site.op, site);
    } else if (!site.op.isPlainAccess()) {
      weak.perform(run.task(site), true, object, offset, WeakAccess.typeOf(type), site);
    } else {
      StackRoom.forOperation();
      boolean isPoint = run.policy.ofPlainAccess(site) == Policy.Treatment.POINT;
      if (!isPoint) {
        run.countAccess();
      }
      weak.perform(run.task(), isPoint, object, offset, WeakAccess.typeOf(type), site);
    }
  }

  static void access(Object object, long offset, Op op, CodeSite site) {
    Run run = Run.current;
    if (!op.isPlainAccess()) {
      run.scheduler.perform(run.task(site), op, run.shadows.of(object), offset, site);
    } else if (run.scheduler.threads.all().size() == 1) {
      showToWatches(run, op);
    } else {
      run.treatAccess(run.policy.ofPlainAccess(site), op, object, offset, site);
    }
  }

  /** Before any thread is started there is no one to switch to, and a watch must add no steps. */
  private static void showToWatches(Run run, Op op) {
    if (op == Op.WRITE && run.running.task.atomic == 0) {
      run.scheduler.watches.glance();
      run.task();
    }
  }

  @Override
  public void order(int site) {
    Run run = Run.current;
    run.scheduler.emit(run.task(), Op.ORDER, null, 0, Sites.get(site));
  }

  @Override
  public boolean failsSpuriously() {
    return Run.current.scheduler.parking.failsSpuriously(Run.current.task());
  }

  @Override
  public void toolLock(boolean recordsCall) {
    Run run = Run.current;
    run.running.task.hasCalledMock |= recordsCall;
    run.scheduler.pace.charge(Pace.Work.MOCK);
    if (AccessHooks.watching) {
      run.scheduler.emit(run.task(), Op.ORDER, null, 0, TOOL_LOCK);
    }
  }

  @Override
  public void done() {
    requireNonNull(Run.current.weak).settle();
  }

  @Override
  public void escape(Object object, boolean forGood) {
    Run run = Run.current;
    if (forGood || run.scheduler.threads.all().size() > 1) {
      requireNonNull(run.weak).model.escape(run.task(), run.shadows.of(object), forGood);
    }
  }

  @Override
  public void allocated(Object object) {
    Run run = Run.current;
    ProgramThread programThread = run.running;
    if (programThread.allocations == null) {
      programThread.allocations = new HashMap<>();
    }
    // Counted by class, so that what the JDK makes once and then keeps shifts nothing else.
    int type = object.getClass().isHidden() ? 0 : object.getClass().getName().hashCode();
    long lineage =
        Rng.mix(
            Rng.mix(programThread.origin, type),
            programThread.allocations.merge(type, 1, Integer::sum));
    for (Object named : new Object[] {object, Receiver.of(object.getClass()).target(object)}) {
      Shadow shadow = run.shadows.of(named);
      if (shadow.lineage == 0) {
        shadow.lineage = lineage++;
      }
    }
  }
}
