package dev.serialize.internal.review;

import dev.serialize.internal.bytecode.ControlFlow;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Steps 7 and 8: notifications, and the loops around waits. */
final class Signalling {
  private Signalling() {}

  static void review(Facts facts) {
    for (Facts.Signal signal : facts.signals) {
      String call = signal.call().name + "()";
      List<Facts.Signal> peers =
          facts.signals.stream().filter(other -> other.target().equals(signal.target())).toList();
      if (!signal.lock().isEmpty()
          && !signal.held().contains(signal.lock())
          && !signal.held().contains(Symbol.SOME_LOCK)) {
        facts.remark(
            8,
            "EF-T4",
            signal.spot(),
            call
                + " is called without holding "
                + Facts.shown(signal.lock())
                + ", so it throws IllegalMonitorStateException");
      }
      // A helper that waits on what it is given leaves the loop to its caller.
      if (signal.waits() && !signal.looped() && !signal.target().isEmpty()) {
        facts.remark(
            8,
            "FF-T3",
            signal.spot(),
            call
                + " is in no loop, so the thread goes on although its condition may be false again");
      }
      if (signal.waits()
          && signal.call().desc.startsWith("()")
          && isOwn(signal.target())
          && facts.signals.stream().noneMatch(other -> mayWake(other, signal))) {
        facts.remark(
            7,
            "FF-T5",
            signal.spot(),
            "nothing in the class ever notifies " + Facts.shown(signal.target()));
      }
      if (call.equals("notify()") || call.equals("signal()")) {
        String why = whyAll(peers.stream().filter(Facts.Signal::waits).toList());
        if (!why.isEmpty() && !signal.target().isEmpty()) {
          facts.remark(
              7,
              "FF-T5",
              signal.spot(),
              call
                  + " wakes one thread, but "
                  + why
                  + "; "
                  + signal.call().name
                  + "All() may be needed");
        }
      }
    }
  }

  private static boolean isOwn(String target) {
    return Symbol.isIn(target, Symbol.THIS) && target.chars().filter(c -> c == '.').count() <= 1;
  }

  private static boolean mayWake(Facts.Signal other, Facts.Signal wait) {
    return !other.waits() && (other.target().equals(wait.target()) || !isOwn(other.target()));
  }

  /** One is enough only if all wait for the same thing, and each uses up what it was woken for. */
  private static String whyAll(List<Facts.Signal> waits) {
    for (Facts.Signal wait : waits) {
      Facts.Signal first = waits.get(0);
      if (!guard(wait).equals(guard(first))) {
        return "those at " + first.spot() + " and " + wait.spot() + " wait for different things";
      }
      if (dependsOnArgument(wait)) {
        return "what those at " + wait.spot() + " wait for depends on their arguments";
      }
      if (dependsOnOwnValue(wait)) {
        return "each of those at " + wait.spot() + " waits for a value of its own";
      }
      if (ControlFlow.after(wait.call()).stream().noneMatch(Signalling::mayChange)) {
        return "all at " + wait.spot() + " could go on, since none of them changes anything";
      }
    }
    return "";
  }

  /**
   * The test that leads to a wait: from the start of its loop, or else of its line or the one
   * before.
   */
  private static List<AbstractInsnNode> test(Facts.Signal wait) {
    List<AbstractInsnNode> loop = ControlFlow.loopAround(wait.call());
    InsnList code = wait.member().method().instructions;
    int end = code.indexOf(wait.call());
    return (loop.isEmpty() ? List.of(code.toArray()) : loop)
        .stream()
            .filter(instruction -> instruction.getOpcode() >= 0 && code.indexOf(instruction) < end)
            .sorted(Comparator.comparingInt(code::indexOf))
            .toList();
  }

  /**
   * What the test reads, and the sense of its first comparison. Timed variants differ only later.
   */
  private static List<Object> guard(Facts.Signal wait) {
    Set<String> reads = new TreeSet<>();
    int sense = 0;
    for (AbstractInsnNode instruction : test(wait)) {
      if (instruction instanceof FieldInsnNode field && !wait.target().endsWith("." + field.name)) {
        reads.add(field.name);
      } else if (instruction instanceof MethodInsnNode call
          && !call.owner.equals("java/lang/System")) {
        reads.add(call.name);
      } else if (sense == 0 && instruction instanceof JumpInsnNode) {
        sense = instruction.getOpcode();
      }
    }
    return List.of(reads, sense);
  }

  private static boolean dependsOnArgument(Facts.Signal wait) {
    int slots = Type.getArgumentsAndReturnSizes(wait.member().method().desc) >> 2;
    return test(wait).stream()
        .anyMatch(
            instruction ->
                instruction instanceof VarInsnNode load
                    && load.var < slots
                    && (load.getOpcode() == Opcodes.ILOAD || isHandedToTest(load, wait)));
  }

  /** Whether an object is the last argument of a call that the test asks, as in a lookup by key. */
  private static boolean isHandedToTest(VarInsnNode load, Facts.Signal wait) {
    return load.getOpcode() == Opcodes.ALOAD
        && load.var > 0
        && ControlFlow.real(load.getNext()) instanceof MethodInsnNode call
        && call != wait.call()
        && !call.desc.startsWith("()")
        && call.desc.endsWith(")Z")
        && !call.name.startsWith("offer");
  }

  /** Whether the test compares with a value that the call took for itself, such as a ticket. */
  private static boolean dependsOnOwnValue(Facts.Signal wait) {
    List<AbstractInsnNode> test = test(wait);
    return !ControlFlow.loopAround(wait.call()).isEmpty()
        && test.stream()
            .anyMatch(
                instruction ->
                    instruction instanceof MethodInsnNode call
                            && call.name.equals("currentThread")
                            && ControlFlow.real(call.getNext()) instanceof JumpInsnNode
                        || instruction instanceof VarInsnNode load
                            && load.getOpcode() <= Opcodes.LLOAD
                            && isComparedWithField(load));
  }

  private static boolean isComparedWithField(VarInsnNode load) {
    AbstractInsnNode before = load.getPrevious();
    AbstractInsnNode after = load.getNext() == null ? null : load.getNext().getNext();
    AbstractInsnNode use =
        before != null && before.getOpcode() == Opcodes.GETFIELD
            ? load.getNext()
            : after != null && after.getOpcode() == Opcodes.GETFIELD ? after.getNext() : null;
    return use != null
        && (use.getOpcode() == Opcodes.LCMP
            || use.getOpcode() >= Opcodes.IF_ICMPEQ && use.getOpcode() <= Opcodes.IF_ICMPLE);
  }

  private static boolean mayChange(AbstractInsnNode instruction) {
    return instruction.getOpcode() == Opcodes.PUTFIELD
        || instruction.getOpcode() == Opcodes.PUTSTATIC
        || instruction instanceof MethodInsnNode call
            && !call.name.matches("wait|await.*|unlock|is[A-Z].*|size");
  }
}
