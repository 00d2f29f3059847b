package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Global;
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
      site.role = Role.of(type, site);
    }
    Role role = (Role) requireNonNull(site.role);
    if (role.kind() == Role.Kind.NONE || role.kind() == Role.Kind.UNSAFE) {
      skipNextTime(number, type);
    }
    Run run = Run.current;
    InsideHandler.use(run, receiver, site);
    switch (role.kind(receiver)) {
      case SAFE -> {
        Task task = run.task(site);
        Shadow target = shadowOf(run, role.target(receiver));
        if (role.last() && target.object != receiver && target.object != null) {
          InsideHandler.use(run, target.object, site);
        }
        Op op = site.op;
        int need = 0;
        if (target.synchronizer instanceof JdkSynchronizer synchronizer) {
          op = synchronizer.isLatch() && site.subject.equals("await") ? Op.QUERY : op;
          need =
              run.plan.rules().mode() == Rules.Mode.GUARDED_SEARCH
                  ? synchronizer.need(receiver, site, amount, task.thread)
                  : 0;
        }
        if (site.mayBeWeak && run.weak != null) {
          run.weak.beginCall(task, target, receiver, amount, site);
        } else {
          run.scheduler.calls.begin(task, op, target, need, site);
        }
        target.usedByProgram |= site.inProgram;
        if (InsideHooks.tracking && target.whole != null) {
          run.running.calls().atPoint = true;
        }
        return target;
      }
      case UNSAFE -> accessWhole(role.target(receiver), site);
      case OPEN -> {
        if (site.inProgram) {
          Task task = run.task();
          task.programSite = site;
          task.executorCalls++;
        }
      }
      default -> {}
    }
    return null;
  }

  private static void accessWhole(Object target, CodeSite site) {
    if (site.plain && AccessHooks.watching) {
      AccessHandler.access(target, Shadow.WHOLE, site.mutates ? Op.WRITE : Op.READ, site);
    }
  }

  private static void skipNextTime(int site, Class<?> type) {
    if (site > 0) {
      if (site >= CallHooks.unshared.length) {
        CallHooks.unshared = Arrays.copyOf(CallHooks.unshared, 2 * site);
      }
      CallHooks.unshared[site] = type;
    }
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
    InsideHandler.use(Run.current, argument, site);
    Role role = Role.of(argument.getClass());
    Role.Kind kind = role.kind(argument);
    if (kind == Role.Kind.SAFE) {
      Run run = Run.current;
      Shadow target = shadowOf(run, role.target(argument));
      boolean changes = site.mutates || argument instanceof Random;
      run.scheduler.perform(run.task(site), changes ? Op.CALL : Op.QUERY, target, 0, site);
      target.usedByProgram = true;
    } else if (kind == Role.Kind.UNSAFE && argument.getClass().getClassLoader() == null) {
      accessWhole(role.target(argument), site);
    }
  }

  @Override
  public void setting(int number) {
    Run run = Run.current;
    CodeSite site = Sites.get(number);
    run.scheduler.perform(run.task(site), site.op, run.shadows.of(System.class), 0, site);
  }

  @Override
  public void caught() {
    Run run = Run.current;
    Gate.armed = 0;
    LoopHooks.changed = true;
    run.scheduler.calls.abandon(run.task());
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
    if (receiver != null && Role.of(receiver.getClass()).kind(receiver) == Role.Kind.SAFE) {
      CodeSite site = Sites.get(number);
      run.scheduler.perform(
          run.task(site),
          Op.CALL,
          shadowOf(run, Role.of(receiver.getClass()).target(receiver)),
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
