package dev.serialize.internal.agent;

import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Ends a JVM in which the agent cannot start, with one line and status 2. From JDK 26 on a JVM
 * takes a minute to exit while an agent's {@code premain} is running. So the launcher is made to
 * halt just after that, before it loads the program.
 */
final class Refusal extends Thread implements ClassFileTransformer {
  /** The low byte of a class file's major version. */
  private static final int VERSION = 7;

  private Refusal() {}

  static void exit(UsageException why, Instrumentation instrumentation) {
    System.err.println("serialize: " + Text.plain(String.valueOf(why.getMessage())));
    if (Runtime.version().feature() < 26) {
      Runtime.getRuntime().halt(UsageException.STATUS);
    }
    Refusal refusal = new Refusal();
    instrumentation.addTransformer(refusal);
    refusal.start();
  }

  /** For a JVM that has no such launcher. */
  @Override
  public void run() {
    LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    Runtime.getRuntime().halt(UsageException.STATUS);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (!JdkName.LAUNCH.owner().equals(name)) {
      return null;
    }
    // A version that ASM does not know may be the very reason for the refusal.
    byte[] older = classFile.clone();
    older[VERSION] = Opcodes.V17;
    ClassReader reader = new ClassReader(older);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String method, String descriptor, String signature, String[] exceptions) {
            MethodVisitor code =
                super.visitMethod(access, method, descriptor, signature, exceptions);
            if (!JdkName.LAUNCH.is(method)) {
              return code;
            }
            code.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                "java/lang/Runtime",
                "getRuntime",
                "()Ljava/lang/Runtime;",
                false);
            code.visitLdcInsn(UsageException.STATUS);
            code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, "java/lang/Runtime", "halt", "(I)V", false);
            code.visitInsn(Opcodes.ACONST_NULL);
            code.visitInsn(Opcodes.ATHROW);
            code.visitMaxs(0, 0);
            return null;
          }
        },
        0);
    return writer.toByteArray();
  }
}
