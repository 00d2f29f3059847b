package dev.serialize.internal.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RET;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.T_INT;
import static org.objectweb.asm.Opcodes.V1_1;
import static org.objectweb.asm.Opcodes.V1_4;
import static org.objectweb.asm.Opcodes.V1_5;
import static org.objectweb.asm.Opcodes.V1_6;

import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.ClassNode;

/** Class files as compilers made them before Java 7. The JVM verifies each, before and after. */
class OldCodeTest {
  private static final String NAME = "samples/Old";

  /** The local variable that holds an array with the count. */
  private static final int COUNTER = 40;

  private static final class Loader extends ClassLoader {
    Loader() {
      super(OldCodeTest.class.getClassLoader());
    }

    int call(byte[] classFile) throws ReflectiveOperationException {
      return (int) defineClass(null, classFile, 0, classFile.length).getMethod("call").invoke(null);
    }
  }

  /** A class whose method {@code call} runs the code, and returns how often that counted. */
  private static byte[] generate(int version, boolean inInitializer, Consumer<MethodVisitor> code) {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(version, ACC_PUBLIC, NAME, null, Code.OBJECT, null);
    MethodVisitor call =
        writer.visitMethod(ACC_PUBLIC | ACC_STATIC | ACC_SYNCHRONIZED, "call", "()I", null, null);
    MethodVisitor method =
        inInitializer ? writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null) : call;
    method.visitInsn(ICONST_1);
    method.visitIntInsn(NEWARRAY, T_INT);
    method.visitVarInsn(ASTORE, COUNTER);
    code.accept(method);
    method.visitVarInsn(ALOAD, COUNTER);
    method.visitInsn(ICONST_0);
    method.visitInsn(IALOAD);
    if (inInitializer) {
      writer.visitField(ACC_STATIC, "count", "I", null, null);
      method.visitFieldInsn(PUTSTATIC, NAME, "count", "I");
      method.visitInsn(RETURN);
      method.visitMaxs(4, COUNTER + 1);
      call.visitFieldInsn(GETSTATIC, NAME, "count", "I");
    }
    call.visitInsn(IRETURN);
    call.visitMaxs(4, COUNTER + 1);
    return writer.toByteArray();
  }

  private static void count(MethodVisitor code) {
    code.visitVarInsn(ALOAD, COUNTER);
    for (int opcode : new int[] {ICONST_0, DUP2, IALOAD, ICONST_1, IADD, IASTORE}) {
      code.visitInsn(opcode);
    }
  }

  /** {@code try { body } finally { last }}, with the local variables from a slot on. */
  private static void tryFinally(MethodVisitor code, int slot, Runnable body, Runnable last) {
    Label start = new Label();
    Label handler = new Label();
    Label subroutine = new Label();
    Label end = new Label();
    code.visitLabel(start);
    body.run();
    code.visitJumpInsn(JSR, subroutine);
    code.visitJumpInsn(GOTO, end);
    code.visitLabel(handler);
    code.visitVarInsn(ASTORE, slot);
    code.visitJumpInsn(JSR, subroutine);
    code.visitVarInsn(ALOAD, slot);
    code.visitInsn(ATHROW);
    code.visitLabel(subroutine);
    code.visitVarInsn(ASTORE, slot + 1);
    last.run();
    code.visitVarInsn(RET, slot + 1);
    code.visitLabel(end);
    code.visitTryCatchBlock(start, handler, handler, null);
  }

  /** Subroutines in subroutines, of which inlining would make two to the power of the depth. */
  private static void nest(MethodVisitor code, int depth) {
    if (depth > 0) {
      tryFinally(code, 2 * depth, () -> count(code), () -> nest(code, depth - 1));
    }
  }

  /** From the inner subroutine, an exception leads to the {@code ret} of the outer one. */
  private static void catchInFinally(MethodVisitor code) {
    Label start = new Label();
    Label handler = new Label();
    Label end = new Label();
    tryFinally(
        code,
        0,
        () -> count(code),
        () -> {
          code.visitLabel(start);
          tryFinally(code, 2, () -> count(code), () -> count(code));
          code.visitJumpInsn(GOTO, end);
          code.visitLabel(handler);
          code.visitInsn(POP);
          code.visitLabel(end);
          code.visitTryCatchBlock(start, handler, handler, "java/lang/RuntimeException");
        });
  }

  /** Returns the hooks of {@code call}. */
  private static String check(int expected, byte[] original) throws ReflectiveOperationException {
    assertEquals(expected, new Loader().call(original));
    Loader loader = new Loader();
    byte[] rewritten =
        ProgramRewriter.rewrite(original, loader, Scope.DEFAULT, new Limits(), true, null);
    assertEquals(expected, loader.call(rewritten));
    ClassNode node = new ClassNode();
    new ClassReader(rewritten).accept(node, 0);
    return Rewritten.hooks(node.methods.get(0));
  }

  @ParameterizedTest
  @ValueSource(ints = {V1_1, V1_4, V1_6})
  void aSubroutineMayCatchWhatAnotherThrows(int version) throws ReflectiveOperationException {
    check(3, generate(version, false, OldCodeTest::catchInFinally));
  }

  @Test
  void soMayOneInTheInitializerOfAnIgnoredClass() throws ReflectiveOperationException {
    Loader loader = new Loader();
    byte[] original = generate(V1_4, true, OldCodeTest::catchInFinally);
    assertEquals(3, loader.call(ToolRewriter.rewrite(original, loader, Scope.DEFAULT)));
  }

  @Test
  void aSubroutineMayLeaveAMonitor() throws ReflectiveOperationException {
    Consumer<MethodVisitor> block =
        code -> {
          code.visitLdcInsn("lock");
          code.visitInsn(MONITORENTER);
          tryFinally(
              code,
              0,
              () -> count(code),
              () -> {
                code.visitLdcInsn("lock");
                code.visitInsn(MONITOREXIT);
              });
        };
    String hooks = check(1, generate(V1_1, false, block));
    assertTrue(hooks.matches(".*enterMethod enter .* exit .*exitMethod"), hooks);
  }

  @Test
  void subroutinesThatWouldNotFitIfInlinedKeepAllHooks() throws ReflectiveOperationException {
    String hooks = check(16, generate(V1_4, false, code -> nest(code, 16)));
    assertEquals(2 * 16 + 1, hooks.split("plainElement", -1).length - 1, hooks);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hooksMayStretchAJumpOfJava6CodeThatHasNoFrames(boolean subroutine)
      throws ReflectiveOperationException {
    Consumer<MethodVisitor> stretched =
        code -> {
          Label end = new Label();
          code.visitInsn(ICONST_0);
          code.visitJumpInsn(IFNE, end);
          nest(code, subroutine ? 1 : 0);
          for (int i = subroutine ? 1 : 0; i < 1200; i++) {
            count(code);
          }
          code.visitLabel(end);
        };
    check(1200, generate(V1_6, false, stretched));
  }

  @Test
  void framesInAClassThatWasMarkedAsOlderAreDropped() throws ReflectiveOperationException {
    byte[] classFile =
        generate(
            V1_6,
            false,
            code -> {
              Label next = new Label();
              code.visitJumpInsn(GOTO, next);
              code.visitLabel(next);
              code.visitFrame(F_SAME, 0, null, 0, null);
              count(code);
            });
    classFile[7] = V1_5;
    check(1, classFile);
  }
}
