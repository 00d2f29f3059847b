package dev.serialize.internal.rewrite;

import dev.serialize.internal.bridge.SystemHooks;
import dev.serialize.internal.jdk.SystemCall;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Has the JDK offer each {@link SystemCall} to a hook, which may answer in its place. That takes a
 * branch in the middle of a method, and so frames. Hence this pass has the class to itself, before
 * all others.
 *
 * <p>JDK 17 drops the frames of its own classes as it loads them, and does not verify those. So a
 * class that has loaded before the agent comes without frames, and needs none.
 */
final class SystemCallPass extends MethodVisitor {
  /** An array twice, an index and a wide value. */
  private static final int OFFER_STACK = 5;

  private final String caller;
  private final AnalyzerAdapter frames;
  private final int freeSlot;
  private int usedSlots;

  private SystemCallPass(String caller, AnalyzerAdapter frames, int freeSlot) {
    super(Opcodes.ASM9, frames);
    this.freeSlot = freeSlot;
    this.caller = caller;
    this.frames = frames;
  }

  /** Returns the same array if the class makes no such call. */
  static byte[] rewrite(String type, byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    JdkScan scan = JdkScan.ofSystemCalls(classFile, reader);
    if (!scan.findsAnything()) {
      return classFile;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String method, String descriptor, String signature, String[] exceptions) {
            MethodVisitor out =
                super.visitMethod(access, method, descriptor, signature, exceptions);
            if (!scan.findsIn(method, descriptor)) {
              return out;
            }
            return new MethodNode(Opcodes.ASM9, access, method, descriptor, signature, exceptions) {
              @Override
              public void visitEnd() {
                AnalyzerAdapter frames = new AnalyzerAdapter(type, access, name, desc, out);
                accept(new SystemCallPass(type, frames, maxLocals));
              }
            };
          }
        },
        ClassReader.EXPAND_FRAMES);
    return writer.toByteArray();
  }

  /** Hooks the two things that the program's own code does without passing through such a call. */
  static void hookProgram(Body body, int index, MethodInsnNode call) {
    if (call.name.equals("sync") && call.owner.equals("java/io/FileDescriptor")) {
      body.before(
          call,
          new Code()
              .op(Opcodes.DUP)
              .hook(SystemHooks.class, "beforeSync", "(Ljava/io/FileDescriptor;)V"));
    } else if (call.desc.equals("(Ljava/lang/String;Z)Z")
        && index >= 2
        && body.code[index - 2] instanceof LdcInsnNode key
        && key.cst instanceof String property
        && property.endsWith("netty.transport.noNative")) {
      // A shaded copy of Netty has a prefix of its own.
      body.after(call, new Code().hook(SystemHooks.class, "hidesNativeSockets", "(Z)Z"));
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String method, String descriptor, boolean isInterface) {
    SystemCall kind = SystemCall.of(owner, method, descriptor);
    MethodInsnNode call = new MethodInsnNode(opcode, owner, method, descriptor, isInterface);
    if (kind == null) {
      call.accept(frames);
      return;
    }
    String operands =
        opcode == Opcodes.INVOKESTATIC
            ? descriptor
            : "(L".concat(owner).concat(";").concat(descriptor.substring(1));
    Code offer = new Code();
    Body.Arguments arguments = Body.stash(operands, freeSlot, offer);
    usedSlots = Math.max(usedSlots, arguments.free());
    Type[] types = arguments.types;
    offer.push(types.length).add(new TypeInsnNode(Opcodes.ANEWARRAY, Code.OBJECT));
    for (int i = 0; i < types.length; i++) {
      arguments.load(i, offer.op(Opcodes.DUP).push(i)).box(types[i]).op(Opcodes.AASTORE);
    }
    // The hook returns the array itself to have the real call made.
    offer.op(Opcodes.DUP).push(new SystemSite(kind, caller, call).register());
    offer
        .hook(SystemHooks.class, "call", "([Ljava/lang/Object;I)Ljava/lang/Object;")
        .op(Opcodes.DUP_X1);
    offer.list.accept(frames);

    Label real = new Label();
    Label end = new Label();
    frames.visitJumpInsn(Opcodes.IF_ACMPEQ, real);
    Object[] locals = compact(frames.locals);
    Object[] stack = compact(frames.stack);
    Type result = Type.getReturnType(descriptor);
    (result.getSort() == Type.VOID ? new Code().op(Opcodes.POP) : new Code().unbox(result))
        .list.accept(frames);
    Object[] answered = compact(frames.stack);
    frames.visitJumpInsn(Opcodes.GOTO, end);

    frames.visitLabel(real);
    frame(locals, stack);
    arguments.restore(new Code().op(Opcodes.POP)).add(call).list.accept(frames);
    frames.visitLabel(end);
    frame(locals, answered);
    // A frame of the original may follow, and two cannot share an offset.
    frames.visitInsn(Opcodes.NOP);
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    super.visitMaxs(maxStack + OFFER_STACK, Math.max(maxLocals, usedSlots));
  }

  private void frame(Object @Nullable [] locals, Object @Nullable [] stack) {
    if (locals != null && stack != null) {
      frames.visitFrame(Opcodes.F_NEW, locals.length, locals, stack.length, stack);
    }
  }

  /**
   * A frame has one element for a long or a double, where the analyzer has two. Null stands for
   * types that are not known.
   */
  private static Object @Nullable [] compact(@Nullable List<Object> slots) {
    if (slots == null) {
      return null;
    }
    List<Object> types = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      types.add(slots.get(i));
      i += Opcodes.LONG.equals(slots.get(i)) || Opcodes.DOUBLE.equals(slots.get(i)) ? 1 : 0;
    }
    return types.toArray();
  }
}
