package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.StackRoom;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkFields;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.Nature;
import dev.serialize.internal.jdk.Receiver;
import dev.serialize.internal.jdk.Role;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Trait;
import dev.serialize.internal.rewrite.CodeSite;
import java.lang.reflect.Executable;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The calls for which the model has no operation of their own. Each is a switch point, and
 * conflicts with all that its {@link Effect} can reach.
 */
final class OpaqueCalls {
  /** A call that synchronizes, and whose end the listeners want to hear of. */
  record Begun(Shadow target, CodeSite site) {}

  private OpaqueCalls() {}

  /** Comes before the call, once for each operand. A call with no receiver has the JVM as one. */
  static @Nullable Begun begin(Run run, Object operand, CodeSite instruction) {
    CodeSite site = resolve(operand, instruction);
    Effect effect = site.effect;
    if (effect.range() != Effect.Range.NOTHING
        || instruction.opensAtOnce
        || JdkTypes.isJdk(operand.getClass())) {
      InsideHandler.use(run, operand, instruction);
    }
    if (effect.range() == Effect.Range.NOTHING) {
      if (run.policy.isSearch) {
        // The operand is left alone, but the call may still go through its elements.
        Operands.tell(run, operand, instruction.with(Effect.plain(false)));
      }
      return null;
    }
    if (effect.reachesBeyondOperands()) {
      run.scheduler.pace.charge(Pace.Work.SERVICE);
    }
    Policy.Treatment treatment = run.policy.ofOpaqueCall(instruction, effect);
    Shadow target =
        treatment == Policy.Treatment.NOTHING
            ? null
            : effect.reachesBeyondOperands()
                ? run.jvm()
                : CallHandler.shadowOf(run, Receiver.of(operand.getClass()).target(operand));
    if (treatment == Policy.Treatment.POINT) {
      StackRoom.forOperation();
      run.scheduler.offer(run.task(), Op.OPAQUE, target, Shadow.WHOLE, site);
    }
    run.collector.before(operand, site);
    Operands.tell(run, operand, site);
    if (target == null) {
      return null;
    }
    run.scheduler.emit(run.task(), Op.OPAQUE, target, Shadow.WHOLE, site);
    Begun begun =
        effect.synchronizes() && run.policy.seesAllAccesses ? new Begun(target, site) : null;
    if (begun != null && run.running.jdkMonitors() == 0) {
      run.running.opaqueCall = begun;
    }
    return begun;
  }

  /** The call may have waited for another thread, or have run the program's code. */
  static void end(Run run, Begun call) {
    run.scheduler.emit(run.task(), Op.ORDER, call.target, Shadow.WHOLE, call.site);
  }

  /**
   * The JDK's code leaves a monitor. If that is part of the latest call's object, the call may have
   * run the program's code under it and published the result, as a lazy constant does.
   */
  static void leavesMonitor(Run run, Shadow monitor) {
    Begun call = run.running.opaqueCall;
    if (call != null
        && call.site.receiver != null
        && monitor.object != null
        && JdkTypes.isJdk(call.site.receiver)
        && !call.site.receiver.isHidden()
        && JdkFields.of(Type.getInternalName(call.site.receiver))
            .delegatesTo(Type.getInternalName(monitor.object.getClass()))) {
      run.scheduler.emit(
          run.task(),
          Op.ORDER,
          call.target,
          Shadow.WHOLE,
          call.site.with(Effect.synchronizing(call.site.effect.range(), true)));
    }
  }

  /** The site, with the effect that its call has on this operand. */
  static CodeSite resolve(Object operand, CodeSite site) {
    if (operand == System.class && site.effect.reachesBeyondOperands()) {
      return site;
    } else if (operand instanceof Executable code && site.effect == JdkCall.ANYTHING) {
      Class<?> owner = code.getDeclaringClass();
      boolean isPure =
          !JdkTypes.isJdk(owner)
              || JdkCall.of(Type.getInternalName(owner), code.getName(), "").nature == Nature.VALUE;
      return isPure ? site.with(Effect.NONE) : site;
    }
    Class<?> type = operand.getClass();
    if (site.operand != type) {
      site.operand = type;
      site.resolved = site.with(effectOn(operand, site));
    }
    return site.resolved;
  }

  private static Effect effectOn(Object operand, CodeSite site) {
    JdkCall call = requireNonNull(site.call);
    Class<?> type = operand.getClass();
    if (!site.isOnArgument && CallHandler.isOverridden(type, site)) {
      return Effect.NONE;
    }
    Effect effect = site.isOnArgument ? call.onArgument(type) : call.on(type);
    if (effect.range() == Effect.Range.NOTHING && call.goesPast(type)) {
      return Effect.plain(false);
    }
    return effect.range() == Effect.Range.OPERANDS && Receiver.of(type).role() == Role.SAFE
        ? Effect.synchronizing(Effect.Range.OPERANDS, effect.writes())
        : effect;
  }

  /** The switch point in a call that has just changed a file, or is about to write to one. */
  static void betweenSystemCalls(Run run) {
    if (run.running.task.site instanceof CodeSite call
        && call.trait == Trait.SEVERAL_SYSTEM_CALLS
        && !run.isOver()
        && run.policy.ofOpaqueCall(call, call.effect) == Policy.Treatment.POINT) {
      run.scheduler.offer(run.task(), Op.OPAQUE, run.jvm(), 0, call);
      run.scheduler.emit(run.task(), Op.RESUME, run.jvm(), 0, Site.NONE);
    }
  }
}
