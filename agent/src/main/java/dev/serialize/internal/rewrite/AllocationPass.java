package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;

import dev.serialize.internal.bridge.AccessHooks;
import java.util.ArrayDeque;
import java.util.Deque;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Reports new objects, so that a systematic search can recognize them from one run to the next. */
final class AllocationPass {
  private AllocationPass() {}

  static void apply(Body body) {
    // For each NEW that awaits its constructor: whether a copy of the object stays on the stack.
    Deque<Boolean> kept = new ArrayDeque<>();
    for (int i = 0; i < body.code.length; i++) {
      AbstractInsnNode insn = body.code[i];
      int opcode = insn.getOpcode();
      boolean made = opcode == NEWARRAY || opcode == ANEWARRAY || opcode == MULTIANEWARRAY;
      if (opcode == NEW) {
        kept.push(body.opcode(i + 1) == DUP);
      } else if (insn instanceof MethodInsnNode call) {
        boolean factory =
            call.name.equals("clone")
                || call.name.startsWith("new")
                || call.name.startsWith("synchronized");
        made =
            call.name.equals("<init>")
                ? !kept.isEmpty() && kept.pop()
                : factory && Scope.isJdk(call.owner) && call.desc.endsWith(";");
      }
      if (made) {
        body.after(
            insn, new Code().op(DUP).hook(AccessHooks.class, "allocated", "(" + Code.REF + ")V"));
      }
    }
  }
}
