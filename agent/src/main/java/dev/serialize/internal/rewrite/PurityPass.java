package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.jdk.Purity;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Has the program note each instruction that may use more than its own objects and statics. A class
 * initializer that has executed none can be restored in later runs.
 */
final class PurityPass {
  private PurityPass() {}

  /** Takes whether the method has room for a note at each such instruction. */
  static void apply(Body body, boolean hasRoom) {
    if (!hasRoom) {
      body.atStart(note());
      return;
    }
    for (int i = 0; i < body.code.length; i++) {
      if (!isPure(body, i)) {
        body.before(body.code[i], note());
      }
    }
  }

  private static Code note() {
    return new Code()
        .op(ICONST_1)
        .add(new FieldInsnNode(PUTSTATIC, Type.getInternalName(InitHooks.class), "impure", "Z"));
  }

  private static boolean isPure(Body body, int index) {
    AbstractInsnNode insn = body.code[index];
    if (insn instanceof MethodInsnNode) {
      return isPure(body.callee(index));
    } else if (insn instanceof FieldInsnNode field) {
      boolean isStatic = field.getOpcode() == GETSTATIC || field.getOpcode() == PUTSTATIC;
      if (!isStatic || Scope.isJdk(field.owner)) {
        return !isStatic || Purity.hasOnlyConstants(field.owner);
      }
      Shape declarer = body.shapes.declarerOfField(field.owner, field.name);
      return declarer != null && body.scope.isProgram(declarer.name);
    } else if (insn instanceof InvokeDynamicInsnNode dynamic) {
      return isPure(body, dynamic);
    }
    return !(insn instanceof LdcInsnNode constant
        && (constant.cst instanceof ConstantDynamic || constant.cst instanceof Handle));
  }

  private static boolean isPure(Callee callee) {
    return callee.home() == Callee.Home.PROGRAM
        || callee.home() == Callee.Home.JDK && Purity.isPure(requireNonNull(callee.jdk()));
  }

  private static boolean isPure(Body body, InvokeDynamicInsnNode dynamic) {
    String bootstrap = dynamic.bsm.getOwner();
    if (bootstrap.equals("java/lang/invoke/LambdaMetafactory")) {
      return dynamic.bsmArgs[1] instanceof Handle target
          && isPure(
              Callee.of(
                  body.shapes, body.scope, target.getOwner(), target.getName(), target.getDesc()));
    }
    return bootstrap.equals("java/lang/invoke/StringConcatFactory")
        || bootstrap.startsWith("java/lang/runtime/");
  }
}
