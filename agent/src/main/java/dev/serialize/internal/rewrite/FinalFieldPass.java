package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.model.Op;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Hooks the writes of final fields that a constructor makes after it may have handed out its
 * object. No other access to a final field can matter to another thread.
 */
final class FinalFieldPass {
  private FinalFieldPass() {}

  static void apply(Body body) {
    if (!body.method.name.equals("<init>")) {
      return;
    }
    int start = 0;
    int constructed = body.constructedFrom();
    boolean mayHaveEscaped =
        body.code[constructed - 1] instanceof MethodInsnNode call && !Scope.isJdk(call.owner);
    boolean isHandedOut = false;
    // The loads of `this` that no access to a field has used up.
    int loads = 0;
    for (int i = constructed; i < body.code.length; i++) {
      AbstractInsnNode insn = body.code[i];
      if (loadsThis(body, i)) {
        loads += body.opcode(i + 1) == GETFIELD ? 0 : 1;
      } else if (insn instanceof FieldInsnNode field && insn.getOpcode() == PUTFIELD) {
        isHandedOut |= loads > 1 || loadsThis(body, i - 1);
        loads = Math.max(0, loads - 1);
        if ((mayHaveEscaped || isHandedOut) && isOwnFinal(body, field)) {
          start = start != 0 ? start : body.site(0, Op.FINAL_WRITE);
          hook(body, i, field, isHandedOut, start);
        }
      }
    }
    if (start != 0) {
      body.atStart(new Code().push(start).hook(AccessHooks.class, "constructing", "(I)V"));
    }
  }

  private static boolean loadsThis(Body body, int index) {
    return body.opcode(index) == ALOAD && ((VarInsnNode) body.code[index]).var == 0;
  }

  private static boolean isOwnFinal(Body body, FieldInsnNode field) {
    return field.owner.equals(body.owner.name)
        && body.owner.fields.stream()
            .anyMatch(
                each ->
                    each.name.equals(field.name)
                        && (each.access & (ACC_FINAL | ACC_SYNTHETIC)) == ACC_FINAL);
  }

  private static void hook(
      Body body, int index, FieldInsnNode field, boolean isHandedOut, int start) {
    int site = body.site(index, Op.FINAL_WRITE, field.owner, field.name, field.desc);
    body.beforeField(
        field,
        new Code()
            .push(isHandedOut ? 1 : 0)
            .push(start)
            .push(site)
            .hook(AccessHooks.class, "finalField", "(" + Code.REF + "ZII)V"));
  }
}
