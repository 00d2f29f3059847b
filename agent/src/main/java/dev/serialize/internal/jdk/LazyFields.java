package dev.serialize.internal.jdk;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Recognizes {@code if (field == null) field = ...}, and the same with 0. */
public final class LazyFields {
  private LazyFields() {}

  /** Whether every way to the write leads past a test which has found the field at its default. */
  public static boolean isGuarded(MethodNode method, FieldInsnNode write) {
    Set<AbstractInsnNode> reached = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<AbstractInsnNode> open = new ArrayDeque<>(List.of(method.instructions.getFirst()));
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      open.add(block.handler);
    }
    while (!open.isEmpty()) {
      AbstractInsnNode insn = open.pop();
      if (insn == write) {
        return false;
      }
      if (!reached.add(insn)) {
        continue;
      }
      int opcode = insn.getOpcode();
      boolean jumpsIfDefault = opcode == IFNULL || opcode == IFEQ;
      boolean tests =
          (jumpsIfDefault || opcode == IFNONNULL || opcode == IFNE) && testsField(insn, write);
      if (!tests || !jumpsIfDefault) {
        open.addAll(Jumps.targets(insn));
      }
      if ((!tests || jumpsIfDefault) && Jumps.fallsThrough(insn) && insn.getNext() != null) {
        open.add(insn.getNext());
      }
    }
    return true;
  }

  /** The value may have gone through a local variable on its way to the test. */
  private static boolean testsField(AbstractInsnNode test, FieldInsnNode field) {
    AbstractInsnNode source = previous(test);
    int opcode = source == null ? -1 : source.getOpcode();
    if (source instanceof VarInsnNode variable) {
      AbstractInsnNode before = previous(variable);
      boolean kept =
          (opcode == ISTORE || opcode == ASTORE) && before != null && before.getOpcode() == DUP;
      boolean reloaded =
          (opcode == ILOAD || opcode == ALOAD)
              && before instanceof VarInsnNode store
              && store.var == variable.var
              && store.getOpcode() >= ISTORE;
      source = before != null && (kept || reloaded) ? previous(before) : null;
    }
    return source != null && reads(source, field);
  }

  public static boolean reads(AbstractInsnNode insn, FieldInsnNode field) {
    return insn instanceof FieldInsnNode read
        && (read.getOpcode() == GETFIELD || read.getOpcode() == GETSTATIC)
        && read.name.equals(field.name);
  }

  public static @Nullable AbstractInsnNode previous(AbstractInsnNode insn) {
    AbstractInsnNode before = insn.getPrevious();
    while (before != null && before.getOpcode() < 0) {
      before = before.getPrevious();
    }
    return before;
  }
}
