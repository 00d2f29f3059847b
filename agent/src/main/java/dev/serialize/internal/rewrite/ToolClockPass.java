package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ASM9;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.LinkHooks;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Puts test frameworks and mocks on the model's clock. {@code verify(mock, timeout(1000))} would
 * else sleep in real time while no other thread can run, and {@code assertTimeout} see no time
 * pass.
 *
 * <p>It also shows the order that a mock's locks give to a call and its verification. And a tool's
 * class loader, which combines the loaders of several classes, finds that they are the same one.
 */
final class ToolClockPass {
  private static final Set<String> TIMING = Set.of("sleep", "nanoTime", "currentTimeMillis");

  /** The locks in here are taken for each call on a mock, and never for work that is done once. */
  private static final String RECORDS_CALLS = "org/mockito/internal/verification/";

  private static final String LOADER = "Ljava/lang/ClassLoader;";

  private ToolClockPass() {}

  static boolean appliesTo(String name) {
    return Scope.startsWithAny(name, "org/mockito/", "org/junit/", "org/testng/");
  }

  /** Returns null if the class needs no change. */
  static byte @Nullable [] rewrite(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    boolean isLoader = "java/lang/ClassLoader".equals(reader.getSuperName());
    if (!isLoader && !new JdkScan(classFile, reader).findsAnything()) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    Substituter substituter = new Substituter(writer, reader.getClassName(), isLoader);
    reader.accept(substituter, 0);
    return substituter.changed ? writer.toByteArray() : null;
  }

  private static final class Substituter extends ClassVisitor {
    boolean changed;
    private final String owner;
    private final boolean isLoader;

    Substituter(ClassVisitor out, String owner, boolean isLoader) {
      super(ASM9, out);
      this.owner = owner;
      this.isLoader = isLoader;
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String method, String type, String signature, String[] exceptions) {
      return new MethodVisitor(
          ASM9, super.visitMethod(access, method, type, signature, exceptions)) {
        @Override
        public void visitInsn(int opcode) {
          if (opcode == Opcodes.MONITORENTER && owner.startsWith("org/mockito/")) {
            changed = true;
            new Code()
                .push(owner.startsWith(RECORDS_CALLS) ? 1 : 0)
                .hook(AccessHooks.class, "toolLock", "(Z)V")
                .list
                .accept(mv);
          }
          super.visitInsn(opcode);
        }

        @Override
        public void visitMethodInsn(
            int opcode, String callee, String name, String descriptor, boolean isInterface) {
          Substitute substitute =
              TIMING.contains(name) && Scope.isJdk(callee)
                  ? Substitute.of(callee, name, descriptor)
                  : null;
          if (substitute == null) {
            super.visitMethodInsn(opcode, callee, name, descriptor, isInterface);
          } else {
            changed = true;
            substitute.call().list.accept(mv);
          }
          if (isLoader && name.endsWith("ClassLoader") && descriptor.equals("()" + LOADER)) {
            changed = true;
            new Code()
                .hook(LinkHooks.class, "mirrored", "(" + LOADER + ")" + LOADER)
                .list
                .accept(mv);
          }
        }
      };
    }
  }
}
