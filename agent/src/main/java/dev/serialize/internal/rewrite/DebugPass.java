package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.serialize.internal.bridge.DebugHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.LoopHooks;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** The last pass, in a JVM with a debugger only. So no other JVM pays for {@link DebugHooks}. */
public final class DebugPass extends ClassVisitor {
  private static final String HOOKS = Type.getInternalName(DebugHooks.class);
  private static final String GATE = Type.getInternalName(Gate.class);
  private static final String LOOPS = Type.getInternalName(LoopHooks.class);

  private final boolean keepsLines;
  private final boolean getsHooks;

  private DebugPass(ClassWriter writer, boolean keepsLines, boolean getsHooks) {
    super(ASM9, writer);
    this.keepsLines = keepsLines;
    this.getsHooks = getsHooks;
  }

  /** Our own classes lose their lines, since a debugger steps through a method that has none. */
  public static byte[] rewrite(String name, byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    boolean isOurs = Transformer.isOurs(name);
    reader.accept(
        new DebugPass(
            writer, !isOurs, !isOurs || name.startsWith(Transformer.BRIDGE) && !name.equals(HOOKS)),
        0);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new MethodVisitor(
        ASM9, super.visitMethod(access, name, descriptor, signature, exceptions)) {
      @Override
      public void visitLineNumber(int line, Label start) {
        if (keepsLines) {
          super.visitLineNumber(line, start);
        }
      }

      @Override
      public void visitFieldInsn(int opcode, String owner, String field, String type) {
        if (getsHooks && opcode == GETSTATIC && owner.equals(GATE) && field.equals("holder")) {
          super.visitMethodInsn(INVOKESTATIC, HOOKS, field, "()" + type, false);
        } else if (getsHooks
            && opcode == PUTSTATIC
            && owner.equals(LOOPS)
            && field.equals("changed")) {
          super.visitMethodInsn(INVOKESTATIC, HOOKS, field, "(Z)V", false);
        } else {
          super.visitFieldInsn(opcode, owner, field, type);
        }
      }
    };
  }
}
