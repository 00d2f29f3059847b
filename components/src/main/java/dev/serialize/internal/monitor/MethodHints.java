package dev.serialize.internal.monitor;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.bytecode.ControlFlow;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** What a class's bytecode says about the values that make a difference to it. */
final class MethodHints {
  private MethodHints() {}

  /** The whole numbers that the class compares something with, such as a capacity. */
  static Set<Long> comparedConstants(Class<?> type) {
    Set<Long> constants = new TreeSet<>();
    ClassLoader loader = type.getClassLoader();
    for (ClassNode node :
        loader == null ? List.<ClassNode>of() : new ClassFiles(loader).hierarchy(type.getName())) {
      for (MethodNode method :
          node.name.startsWith("java/") ? List.<MethodNode>of() : node.methods) {
        for (AbstractInsnNode instruction : method.instructions) {
          int opcode = instruction.getOpcode();
          int next = instruction.getNext() == null ? 0 : instruction.getNext().getOpcode();
          if (next >= Opcodes.IF_ICMPEQ && next <= Opcodes.IF_ICMPLE) {
            if (instruction instanceof IntInsnNode push) {
              constants.add((long) push.operand);
            } else if (opcode >= Opcodes.ICONST_0 && opcode <= Opcodes.ICONST_5) {
              constants.add((long) opcode - Opcodes.ICONST_0);
            }
          }
        }
      }
    }
    return constants;
  }

  /** Whether the method does nothing with its {@code int} parameters but store or box them. */
  static boolean onlyStoresNumbers(ClassFiles files, Method method) {
    int slots = Type.getArgumentsAndReturnSizes(Type.getMethodDescriptor(method)) >> 2;
    List<AbstractInsnNode> code = files.code(method);
    return !code.isEmpty()
        && code.stream()
            .filter(load -> load.getOpcode() == Opcodes.ILOAD && ((VarInsnNode) load).var < slots)
            .allMatch(load -> stores(ControlFlow.real(load.getNext())));
  }

  /** Whether the method both waits and uses a set or a map, so that two keys differ from one. */
  static boolean waitsForKeys(ClassFiles files, Method method) {
    boolean waits = false;
    boolean looksUp = false;
    for (AbstractInsnNode instruction : files.code(method)) {
      if (instruction instanceof MethodInsnNode call) {
        waits |= call.name.equals("wait") || call.name.startsWith("await");
        looksUp |= call.owner.matches("java/util/.*(Set|Map)");
      }
    }
    return waits && looksUp;
  }

  private static boolean stores(@Nullable AbstractInsnNode next) {
    return next != null
        && (next.getOpcode() >= Opcodes.IASTORE && next.getOpcode() <= Opcodes.SASTORE
            || next.getOpcode() == Opcodes.PUTFIELD
            || next instanceof MethodInsnNode call && call.name.equals("valueOf"));
  }
}
