package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.V1_5;
import static org.objectweb.asm.Opcodes.V1_6;

import dev.serialize.internal.jdk.Jumps;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * What class files from before Java 7 may have: subroutines, and frames that are missing or stale.
 *
 * <p>Subroutines stay as they are. Inlining them could grow a method past 64 KB, and would turn
 * each {@code ret} into a backward jump that looks like a loop.
 */
final class OldCode {
  /** More than any hook pushes on top of what the original has on its stack. */
  private static final int HOOK_STACK = 16;

  private static final int MAJOR_VERSION_OFFSET = 6;

  private OldCode() {}

  /** Before Java 6 the JVM ignores frames, and ASM refuses to write them. */
  static int readerFlags(ClassReader reader) {
    return reader.readUnsignedShort(MAJOR_VERSION_OFFSET) < V1_6 ? ClassReader.SKIP_FRAMES : 0;
  }

  /** A Java 6 class that the JVM would verify without frames becomes a Java 5 class. */
  static ClassNode read(ClassReader reader) {
    ClassNode node = new ClassNode();
    reader.accept(node, readerFlags(reader));
    if ((node.version & 0xffff) == V1_6 && (hasSubroutines(node) || lacksFrames(node))) {
      node = new ClassNode();
      reader.accept(node, ClassReader.SKIP_FRAMES);
      node.version = V1_5;
    }
    return node;
  }

  /** ASM cannot work out the stack of every method that has subroutines, so those get a bound. */
  static byte[] write(ClassReader reader, ClassNode node) {
    boolean bounded = (node.version & 0xffff) < V1_6 && hasSubroutines(node);
    if (bounded) {
      for (MethodNode method : node.methods) {
        makeRoom(method);
      }
    }
    ClassWriter writer = new ClassWriter(reader, bounded ? 0 : ClassWriter.COMPUTE_MAXS);
    node.accept(writer);
    return writer.toByteArray();
  }

  /**
   * Gives a rewritten method enough stack and local variables, without following its jumps. The
   * JDK's classes need this too: the JVM hands those that are loaded over without their frames, and
   * ASM would then compute too small a stack.
   */
  static void makeRoom(MethodNode method) {
    method.maxStack += HOOK_STACK;
    for (AbstractInsnNode insn : method.instructions) {
      if (insn instanceof VarInsnNode variable) {
        method.maxLocals = Math.max(method.maxLocals, variable.var + 2);
      }
    }
  }

  private static boolean hasSubroutines(ClassNode node) {
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode insn : method.instructions) {
        if (insn.getOpcode() == JSR) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean lacksFrames(ClassNode node) {
    for (MethodNode method : node.methods) {
      boolean branches = !method.tryCatchBlocks.isEmpty();
      boolean framed = false;
      for (AbstractInsnNode insn : method.instructions) {
        branches |= !Jumps.targets(insn).isEmpty();
        framed |= insn instanceof FrameNode;
      }
      if (branches && !framed) {
        return true;
      }
    }
    return false;
  }
}
