package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.serialize.internal.bridge.ValueHooks;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * For the JDK classes that get no other hooks: gives a class, or an object of the program's, its
 * hash before their code asks for one. The JVM would else make one up, which differs from run to
 * run.
 */
final class ClassHashPass extends ClassVisitor {
  private ClassHashPass(ClassWriter writer) {
    super(ASM9, writer);
  }

  /** Returns null if the class asks for no hash. */
  static byte @Nullable [] rewrite(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    if (!JdkScan.hashesAnyObject(classFile, reader)) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new ClassHashPass(writer), 0);
    return writer.toByteArray();
  }

  /** Whether the receiver or the argument of such a call may be a class. */
  static boolean mayHashClass(String owner, String method) {
    return method.equals("identityHashCode")
        || method.equals("hashCode")
            && (owner.equals(Code.OBJECT)
                || owner.equals("java/lang/Class")
                || owner.startsWith("java/lang/reflect/"));
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new MethodVisitor(
        ASM9, super.visitMethod(access, name, descriptor, signature, exceptions)) {
      @Override
      public void visitMethodInsn(
          int opcode, String owner, String method, String parameters, boolean isInterface) {
        if (mayHashClass(owner, method)
            && parameters.equals(opcode == INVOKESTATIC ? "(" + Code.REF + ")I" : "()I")) {
          super.visitInsn(DUP);
          super.visitInsn(opcode == Opcodes.INVOKEVIRTUAL ? Opcodes.ICONST_1 : Opcodes.ICONST_0);
          super.visitMethodInsn(
              INVOKESTATIC,
              Type.getInternalName(ValueHooks.class),
              "beforeHashByJdk",
              "(" + Code.REF + "Z)V",
              false);
        }
        super.visitMethodInsn(opcode, owner, method, parameters, isInterface);
      }

      @Override
      public void visitMaxs(int stack, int locals) {
        super.visitMaxs(stack + 2, locals);
      }
    };
  }
}
