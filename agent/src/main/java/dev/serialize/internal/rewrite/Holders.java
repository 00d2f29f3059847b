package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DNEG;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.SWAP;

import java.util.HashMap;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Tells from which field or variable an instruction takes its object, so that a report can call the
 * object by that name. It looks back through straight code only, and otherwise has no answer.
 */
final class Holders {
  private static final int UNKNOWN = -1;

  private Holders() {}

  /** Gives the site of the instruction at this index its holder, if that can be told. */
  static void name(Body body, int index, CodeSite site) {
    int source = sourceOfObject(body, index);
    if (source != UNKNOWN && body.code[source] instanceof VarInsnNode variable) {
      int assigned = onlyAssignment(body, variable.var);
      int origin = assigned == UNKNOWN ? UNKNOWN : source(body, assigned, 0);
      if (origin == UNKNOWN || !(body.code[origin] instanceof FieldInsnNode)) {
        // A parameter stands for another object in each call, unless a lambda has captured it.
        boolean isFixed =
            assigned == UNKNOWN
                ? body.method.name.startsWith("lambda$")
                : origin != UNKNOWN
                    && (body.opcode(origin) == NEW || body.code[origin] instanceof MethodInsnNode);
        site.holder = isFixed ? nameOf(body, variable) : "";
        return;
      }
      source = origin;
    }
    if (source != UNKNOWN && body.code[source] instanceof FieldInsnNode field) {
      String name = field.name.startsWith("val$") ? field.name.substring(4) : field.name;
      site.holder = name.contains("$") ? "" : name;
      site.isHolderConstant = field.getOpcode() == GETSTATIC && isFinal(body, field);
    }
  }

  /** The index of the instruction that has pushed the object which this one uses, or -1. */
  static int sourceOfObject(Body body, int index) {
    int depth = depthOfObject(body.code[index]);
    return depth == UNKNOWN ? UNKNOWN : source(body, index, depth);
  }

  /**
   * The index of the instruction that has made the value on top of the stack, or -1. The value may
   * have gone through a local variable just before.
   */
  static int origin(Body body, int index) {
    int source = source(body, index, 0);
    for (int i = source - 1;
        body.opcode(source) == ALOAD && i >= 0 && !(body.code[i] instanceof FrameNode);
        i--) {
      if (body.opcode(i) == ASTORE
          && ((VarInsnNode) body.code[i]).var == ((VarInsnNode) body.code[source]).var) {
        return source(body, i, 0);
      }
    }
    return source;
  }

  private static boolean isFinal(Body body, FieldInsnNode field) {
    Shape declarer =
        Scope.isJdk(field.owner) ? null : body.shapes.declarerOfField(field.owner, field.name);
    return declarer != null && (declarer.fields.getOrDefault(field.name, 0) & ACC_FINAL) != 0;
  }

  /** How many values lie above the instruction's object on the stack. */
  private static int depthOfObject(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    if (insn instanceof MethodInsnNode call) {
      return opcode == INVOKESTATIC ? UNKNOWN : Type.getArgumentCount(call.desc);
    } else if (opcode == GETFIELD || opcode == MONITORENTER) {
      return 0;
    } else if (opcode == PUTFIELD || opcode >= IALOAD && opcode <= SALOAD) {
      return 1;
    }
    return opcode >= IASTORE && opcode <= SASTORE ? 2 : UNKNOWN;
  }

  /** The index of the instruction that has pushed the value which lies so deep before this one. */
  private static int source(Body body, int index, int depth) {
    int above = depth;
    for (int i = index - 1; i >= 0 && !(body.code[i] instanceof FrameNode); i--) {
      AbstractInsnNode insn = body.code[i];
      int opcode = insn.getOpcode();
      if (opcode < 0 || opcode == CHECKCAST || opcode == IINC) {
        continue;
      } else if (opcode == DUP) {
        above = Math.max(0, above - 1);
        continue;
      }
      int taken = valuesTaken(insn);
      boolean pushes =
          opcode != ASTORE && !(insn instanceof MethodInsnNode call && call.desc.endsWith(")V"));
      if (pushes && above == 0) {
        return opcode >= DUP_X1 && opcode <= SWAP ? UNKNOWN : i;
      } else if (taken == UNKNOWN) {
        return UNKNOWN;
      }
      above += taken - (pushes ? 1 : 0);
    }
    return UNKNOWN;
  }

  /** Knows the instructions of which expressions are mostly made. */
  private static int valuesTaken(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    if (insn instanceof MethodInsnNode call) {
      return Type.getArgumentCount(call.desc) + (opcode == INVOKESTATIC ? 0 : 1);
    } else if (insn instanceof InvokeDynamicInsnNode dynamic) {
      return Type.getArgumentCount(dynamic.desc);
    } else if (opcode >= ACONST_NULL && opcode <= ALOAD || opcode == GETSTATIC || opcode == NEW) {
      return 0;
    } else if (opcode >= INEG && opcode <= DNEG || opcode >= I2L && opcode <= I2S) {
      return 1;
    } else if (opcode >= IALOAD && opcode <= SALOAD || opcode >= IADD && opcode <= LXOR) {
      return 2;
    }
    return opcode == GETFIELD || opcode == ARRAYLENGTH || opcode == ASTORE ? 1 : UNKNOWN;
  }

  private static int onlyAssignment(Body body, int slot) {
    if (body.assignments == null) {
      body.assignments = new HashMap<>();
      for (int i = 0; i < body.code.length; i++) {
        if (body.opcode(i) == ASTORE) {
          int assigned = ((VarInsnNode) body.code[i]).var;
          // Nothing comes before index 0, so it has no source.
          body.assignments.put(assigned, body.assignments.containsKey(assigned) ? 0 : i);
        }
      }
    }
    return body.assignments.getOrDefault(slot, UNKNOWN);
  }

  /** The variable's name, if the class was compiled with those and its slot has no other. */
  private static String nameOf(Body body, VarInsnNode load) {
    String name = "";
    List<LocalVariableNode> variables = body.method.localVariables;
    for (LocalVariableNode variable :
        variables == null ? List.<LocalVariableNode>of() : variables) {
      if (variable.index == load.var) {
        if (!name.isEmpty() || variable.name.equals("this")) {
          return "";
        }
        name = variable.name;
      }
    }
    return name;
  }
}
