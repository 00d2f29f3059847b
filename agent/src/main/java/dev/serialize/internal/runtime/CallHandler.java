package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.Receiver;
import dev.serialize.internal.jdk.Role;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Trait;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Global;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import dev.serialize.internal.rewrite.Sites;
import dev.serialize.internal.rewrite.Substitute;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Calls into the JDK, from the bridge to the model. */
final class CallHandler implements CallHooks.Handler {
  private static final Global[] GLOBALS = Global.values();
  private static final Set<String> TAKES_LOCK =
      Set.of("lock", "lockInterruptibly", "tryLock", "readLock", "writeLock");

  private static final Set<String> ALSO_UNLOCKS =
      Set.of("tryUnlockRead", "tryUnlockWrite", "tryConvertToOptimisticRead");

  @Override
  public @Nullable Object begin(Object receiver, int amount, int number) {
    CodeSite site = Sites.get(number);
    Class<?> type = receiver.getClass();
    if (site.receiver != type) {
      site.receiver = type;
      site.known = isOverridden(type, site) ? Receiver.NONE : Receiver.of(type);
    }
    Receiver known = site.known;
    Run run = Run.current;
    Role role = known.role(receiver);
    if (role == Role.NONE) {
      return site.inProgram ? opaque(receiver, number) : null;
    }
    InsideHandler.use(run, receiver, site);
    switch (role) {
      case SAFE -> {
        Task task = run.task(site);
        Shadow target = shadowOf(run, known.target(receiver));
        if (known.last() && target.object != receiver && target.object != null) {
          InsideHandler.use(run, target.object, site);
        }
        Op op = site.op;
        int need = 0;
        if (target.synchronizer instanceof JdkSynchronizer synchronizer) {
          op = synchronizer.isLatch() && site.subject.equals("await") ? Op.QUERY : op;
          need =
              run.policy.guardsCalls ? synchronizer.need(receiver, site, amount, task.thread) : 0;
        }
        if (site.mayBeWeak && run.weak != null) {
          run.weak.beginCall(task, target, receiver, amount, site);
        } else {
          run.scheduler.calls.begin(task, op, target, need, site);
        }
        target.usedByProgram |= site.inProgram;
        if (site.inProgram) {
          Operands.tell(run, receiver, site);
        }
        if (InsideHooks.tracking && target.whole != null) {
          run.running.calls().atPoint = true;
        }
        return target;
      }
      case UNSAFE -> {
        Object target = known.target(receiver);
        if (known.role() == Role.UNSAFE && !Collector.isWeak(target.getClass())) {
          CallHooks.unshared = cached(CallHooks.unshared, number, type);
        }
        accessWhole(receiver, target, site);
      }
      case OPEN -> {
        if (site.inProgram) {
          Task task = run.task();
          task.programSite = site;
          task.executorCalls++;
          if (run.policy.isSearch
              && receiver instanceof Executor
              && requireNonNull(site.call).seesWorkers()
              && run.scheduler.threads.alive() > 1) {
            run.scheduler.gaps.add(Gap.OPAQUE_CALLS, site.calledType());
          }
          task.executorCall = site;
          return site;
        }
      }
      default -> {}
    }
    return null;
  }

  /** Whether the program's own code takes the call, and not the JDK's. */
  static boolean isOverridden(Class<?> type, CodeSite call) {
    for (Class<?> c = type;
        !call.special && c != null && !JdkTypes.isJdk(c);
        c = c.getSuperclass()) {
      Shape shape = Shapes.ofDefined(c);
      if (shape == null || shape.declares(call.subject, call.descriptor)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable Object opaque(Object operand, int number) {
    CodeSite site = Sites.get(number);
    Class<?> type = operand.getClass();
    Effect effect = OpaqueCalls.resolve(operand, site).effect;
    // What a reflective call does depends on its method, and a wrapper's on what it wraps.
    boolean goesByClass =
        site.effect != JdkCall.ANYTHING
            && Receiver.of(type).role() != Role.WRAPPER
            && !Collector.isWeak(type)
            && !(Run.current.policy.isSearch && requireNonNull(site.call).goesPastOperand());
    if (goesByClass && effect.range() == Effect.Range.NOTHING && !InsideHandler.mayOpen(type)) {
      CallHooks.untouched = cached(CallHooks.untouched, number, type);
    } else if (goesByClass && !effect.synchronizes()) {
      CallHooks.unshared = cached(CallHooks.unshared, number, type);
    }
    return OpaqueCalls.begin(Run.current, operand, site);
  }

  private static Class<?>[] cached(Class<?>[] cache, int site, Class<?> type) {
    Class<?>[] larger = site < cache.length ? cache : Arrays.copyOf(cache, 2 * site);
    larger[site] = type;
    return larger;
  }

  private static void accessWhole(Object operand, Object target, CodeSite site) {
    if (site.plain && AccessHooks.watching) {
      AccessHandler.access(target, Shadow.WHOLE, site.mutates ? Op.WRITE : Op.READ, site);
    }
    Run.current.collector.before(target, site);
    Operands.tell(Run.current, operand, site);
  }

  static Shadow shadowOf(Run run, Object target) {
    Shadow shadow = run.shadows.of(target);
    if (!shadow.isClassified) {
      shadow.isClassified = true;
      shadow.synchronizer = JdkSynchronizer.of(target);
    }
    return shadow;
  }

  @Override
  public void end(Object call, boolean succeeded, int number) {
    Run run = Run.current;
    if (call instanceof OpaqueCalls.Begun begun) {
      OpaqueCalls.end(run, begun);
      return;
    } else if (call instanceof Site) {
      run.running.task.executorCall = Site.NONE;
      return;
    }
    Task task = run.task();
    Shadow target = (Shadow) call;
    if (InsideHooks.tracking) {
      run.running.calls().atPoint = false;
    }
    run.scheduler.calls.end(task, target, Sites.get(number).op == Op.QUERY);
    if (run.weak != null) {
      run.weak.settle();
    }
    if (number > 0
        && succeeded
        && target.synchronizer instanceof JdkSynchronizer synchronizer
        && synchronizer.isLock()) {
      CodeSite site = Sites.get(number);
      if (TAKES_LOCK.contains(site.subject)) {
        run.scheduler.calls.locked(task, target, synchronizer.isShared(), site);
      } else if (site.subject.startsWith("unlock") || ALSO_UNLOCKS.contains(site.subject)) {
        run.scheduler.calls.unlocked(task, target, site);
      }
    }
  }

  @Override
  public void argument(Object argument, int number) {
    CodeSite site = Sites.get(number);
    Run run = Run.current;
    Receiver known = Receiver.of(argument.getClass());
    Role role = known.role(argument);
    if (role == Role.SAFE) {
      InsideHandler.use(run, argument, site);
      Shadow target = shadowOf(run, known.target(argument));
      boolean changes = site.mutates || argument instanceof Random;
      run.scheduler.perform(run.task(site), changes ? Op.CALL : Op.QUERY, target, 0, site);
      target.usedByProgram = true;
      Operands.tell(run, argument, site);
    } else if (role == Role.UNSAFE && argument.getClass().getClassLoader() == null) {
      InsideHandler.use(run, argument, site);
      accessWhole(argument, known.target(argument), site);
    } else if (CallHooks.listening) {
      OpaqueCalls.begin(run, argument, site);
    }
  }

  @Override
  public void onJvm(int number) {
    Run run = Run.current;
    CodeSite site = Sites.get(number);
    Task task = run.task(site);
    run.scheduler.offer(task, site.op, run.jvm(), 0, site);
    if (site.trait == Trait.SEVERAL_SYSTEM_CALLS && run.policy.isSearch) {
      Operands.emit(run, run.jvm(), Shadow.WHOLE, site);
    }
    run.scheduler.emit(task, site.op, run.jvm(), 0, site);
  }

  @Override
  public void caught(@Nullable Object thrown, boolean isKept) {
    Run run = Run.current;
    Gate.armed = 0;
    LoopHooks.changed = true;
    run.scheduler.calls.abandon(run.task());
    run.running.task.executorCall = Site.NONE;
    if (thrown instanceof Throwable exception) {
      Uncaught.swallowed(run, exception, isKept);
    }
    if (run.weak != null) {
      run.weak.settle();
    }
  }

  @Override
  public void executorCall() {
    Run.current.running.task.executorCalls++;
  }

  @Override
  public void atomic(int change) {
    Run.current.running.task.atomic += change;
  }

  @Override
  public void global(int kind) {
    Run.current.resources.touch(GLOBALS[kind]);
  }

  @Override
  public Method reflect(Method method, @Nullable Object receiver, int number) {
    Run run = Run.current;
    String owner = Type.getInternalName(method.getDeclaringClass());
    Global global = Global.touchedBy(owner, method.getName());
    if (global != null) {
      run.resources.touch(global);
    }
    Substitute substitute =
        Substitute.of(owner, method.getName(), Type.getMethodDescriptor(method));
    if (receiver != null && Receiver.of(receiver.getClass()).role(receiver) == Role.SAFE) {
      CodeSite site = Sites.get(number);
      run.scheduler.perform(
          run.task(site),
          Op.CALL,
          shadowOf(run, Receiver.of(receiver.getClass()).target(receiver)),
          0,
          site);
    }
    if (substitute == null || receiver == null && !Modifier.isStatic(method.getModifiers())) {
      return method;
    }
    Gate.armed = substitute.op() == null ? 0 : number;
    return methodOf(substitute);
  }

  @Override
  public MethodHandle redirect(MethodHandle handle) {
    try {
      MethodHandleInfo info = JdkAccess.lookup().revealDirect(handle);
      Substitute substitute =
          Substitute.of(
              Type.getInternalName(info.getDeclaringClass()),
              info.getName(),
              info.getMethodType().toMethodDescriptorString());
      return substitute == null
          ? handle
          : JdkAccess.lookup().unreflect(methodOf(substitute)).asType(handle.type());
    } catch (IllegalArgumentException | IllegalAccessException notDirect) {
      return handle;
    }
  }

  private static Method methodOf(Substitute substitute) {
    try {
      return substitute
          .hooks()
          .getMethod(
              substitute.name(),
              MethodType.fromMethodDescriptorString(substitute.descriptor(), null)
                  .parameterArray());
    } catch (NoSuchMethodException e) {
      throw new LinkageError("the bridge lacks " + substitute, e);
    }
  }
}
