package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ASM9;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

/**
 * Puts assertions and mocks on the model's clock. {@code verify(mock, timeout(1000))} would else
 * sleep in real time while no other thread can run, and {@code assertTimeout} see no time pass.
 */
final class ToolClockPass {
  private static final Set<String> TIMING = Set.of("sleep", "nanoTime", "currentTimeMillis");

  private ToolClockPass() {}

  static boolean appliesTo(String name) {
    return Scope.startsWithAny(name, "org/mockito/", "org/junit/jupiter/api/");
  }

  /** Returns null if the class neither sleeps nor reads a clock. */
  static byte @Nullable [] rewrite(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    Substituter substituter = new Substituter(writer);
    reader.accept(substituter, 0);
    return substituter.changed ? writer.toByteArray() : null;
  }

  private static final class Substituter extends ClassVisitor {
    boolean changed;

    Substituter(ClassVisitor out) {
      super(ASM9, out);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String method, String type, String signature, String[] exceptions) {
      return new MethodVisitor(
          ASM9, super.visitMethod(access, method, type, signature, exceptions)) {
        @Override
        public void visitMethodInsn(
            int opcode, String owner, String name, String descriptor, boolean isInterface) {
          Substitute substitute =
              TIMING.contains(name) && Scope.isJdk(owner)
                  ? Substitute.of(owner, name, descriptor)
                  : null;
          if (substitute == null) {
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
          } else {
            changed = true;
            substitute.call().list.accept(mv);
          }
        }
      };
    }
  }
}
