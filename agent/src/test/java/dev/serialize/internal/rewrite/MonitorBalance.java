package dev.serialize.internal.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;

import dev.serialize.internal.jdk.Jumps;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Follows every path through a method, those of exceptions too, and fails unless each leaves all
 * the monitors that it entered: the real ones and the model's.
 */
final class MonitorBalance {
  private static final Map<String, Integer> HOOKS =
      Map.of(
          "enter", 1, "enterMethod", 1, "enterJdk", 1, "exit", -1, "exitMethod", -1, "exitJdk", -1);

  private record Depth(int real, int modelled) {}

  private final MethodNode method;
  private final Map<AbstractInsnNode, Depth> seen = new HashMap<>();
  private final Deque<AbstractInsnNode> open = new ArrayDeque<>();

  private MonitorBalance(MethodNode method) {
    this.method = method;
  }

  static void check(MethodNode method) {
    MonitorBalance balance = new MonitorBalance(method);
    if (method.instructions.size() > 0) {
      balance.reach(method.instructions.getFirst(), new Depth(0, 0));
    }
    while (!balance.open.isEmpty()) {
      balance.follow(balance.open.remove());
    }
  }

  private void follow(AbstractInsnNode insn) {
    Depth before = seen.get(insn);
    int opcode = insn.getOpcode();
    boolean hook = insn instanceof MethodInsnNode call && Rewritten.isHook(call);
    if (opcode == ATHROW || insn instanceof MethodInsnNode && !hook) {
      followException(insn, before);
    }
    boolean ofMonitor = hook && ((MethodInsnNode) insn).owner.endsWith("MonitorHooks");
    Depth after =
        new Depth(
            before.real + (opcode == MONITORENTER ? 1 : opcode == MONITOREXIT ? -1 : 0),
            before.modelled
                + (ofMonitor ? HOOKS.getOrDefault(((MethodInsnNode) insn).name, 0) : 0));
    Jumps.targets(insn).forEach(target -> reach(target, after));
    if (Body.isReturn(insn)) {
      leave(after);
    } else if (Jumps.fallsThrough(insn)) {
      reach(insn.getNext(), after);
    }
  }

  private void followException(AbstractInsnNode insn, Depth depth) {
    int index = method.instructions.indexOf(insn);
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      if (method.instructions.indexOf(block.start) <= index
          && index < method.instructions.indexOf(block.end)) {
        reach(block.handler, depth);
        if (block.type == null) {
          return;
        }
      }
    }
    leave(depth);
  }

  private void reach(AbstractInsnNode insn, Depth depth) {
    Depth known = seen.putIfAbsent(insn, depth);
    if (known == null) {
      open.add(insn);
    } else {
      assertEquals(known, depth, "two paths meet in " + method.name);
    }
  }

  private void leave(Depth depth) {
    assertEquals(new Depth(0, 0), depth, "on a way out of " + method.name);
  }
}
