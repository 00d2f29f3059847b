package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.ISTORE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Goes round an intrinsic that only hands its arguments on, as those of the JDK's sorter do. The
 * JIT then has nothing to replace, so the code behind it can have switch points.
 */
final class Inliner {
  private Inliner() {}

  /** Replaces the class's own calls of the method by its code, if that is just one call. */
  static void bypass(ClassNode owner, MethodNode intrinsic) {
    List<AbstractInsnNode> code = new ArrayList<>();
    for (AbstractInsnNode insn : intrinsic.instructions) {
      if (insn.getOpcode() >= 0) {
        code.add(insn);
      }
    }
    int call = 0;
    while (call < code.size() && code.get(call) instanceof VarInsnNode) {
      call++;
    }
    if ((intrinsic.access & (ACC_PRIVATE | ACC_STATIC)) != (ACC_PRIVATE | ACC_STATIC)
        || call != code.size() - 2
        || code.get(call).getOpcode() != INVOKEINTERFACE) {
      return;
    }
    for (MethodNode caller : owner.methods) {
      for (AbstractInsnNode insn : caller.instructions.toArray()) {
        if (insn instanceof MethodInsnNode use
            && use.owner.equals(owner.name)
            && use.name.equals(intrinsic.name)
            && use.desc.equals(intrinsic.desc)) {
          caller.instructions.insert(use, copy(intrinsic, code.subList(0, call + 1), caller));
          caller.instructions.remove(use);
        }
      }
    }
  }

  private static InsnList copy(MethodNode callee, List<AbstractInsnNode> code, MethodNode caller) {
    InsnList copy = new InsnList();
    int first = caller.maxLocals;
    for (Type parameter : Type.getArgumentTypes(callee.desc)) {
      copy.insert(new VarInsnNode(parameter.getOpcode(ISTORE), caller.maxLocals));
      caller.maxLocals += parameter.getSize();
    }
    for (AbstractInsnNode insn : code) {
      copy.add(
          insn instanceof VarInsnNode load
              ? new VarInsnNode(load.getOpcode(), first + load.var)
              : insn.clone(Map.of()));
    }
    return copy;
  }
}
