package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.DOUBLE;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.INTEGER;
import static org.objectweb.asm.Opcodes.LONG;
import static org.objectweb.asm.Opcodes.TOP;

import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.jdk.JdkFields;
import dev.serialize.internal.jdk.JdkName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Gives a class of the JDK hooks at the accesses to its objects' state. {@link JdkRewriter} comes
 * after it.
 */
final class InsideRewriter {
  private InsideRewriter() {}

  static byte[] rewrite(byte[] classFile, int nest, Scope scope) {
    ClassReader reader = new ClassReader(classFile);
    ClassNode node = new ClassNode();
    reader.accept(node, ClassReader.EXPAND_FRAMES);
    Shapes shapes = Shapes.of(ClassLoader.getPlatformClassLoader(), scope);
    Sites sites = new Sites("inside " + node.name, classFile);
    for (MethodNode method : node.methods) {
      if (isIntrinsic(node, method)) {
        Inliner.bypass(node, method);
      }
    }
    for (MethodNode method : node.methods) {
      // No other thread can reach an object that is being constructed.
      boolean hasCode = method.instructions.size() > 0 && !method.name.startsWith("<");
      int answer = -1;
      if (hasCode && mustStayClosed(node, method)) {
        new Body(node, method, shapes, scope, sites, false)
            .wrap(
                new Code().hook(InsideHooks.class, "beginClosed", "()V"),
                index -> new Code().hook(InsideHooks.class, "endClosed", "()V"),
                false);
      } else if (hasCode) {
        answer = open(node, method, nest, shapes, scope, sites);
      }
      writeFrames(method, answer);
      OldCode.makeRoom(method);
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    node.accept(writer);
    return writer.toByteArray();
  }

  /**
   * The JIT replaces an intrinsic method, hooks and all, at a time that no seed decides. And no
   * thread may be suspended in a monitor that the model does not know.
   */
  private static boolean mustStayClosed(ClassNode owner, MethodNode method) {
    return isIntrinsic(owner, method)
        || ((method.access & ACC_STATIC) != 0 && (method.access & ACC_SYNCHRONIZED) != 0)
        || !JdkRewriter.isCandidate(owner.name) && JdkFields.takesLock(method);
  }

  private static boolean isIntrinsic(ClassNode owner, MethodNode method) {
    for (AnnotationNode annotation :
        method.visibleAnnotations == null ? List.<AnnotationNode>of() : method.visibleAnnotations) {
      // The builders are marked only for concatenations that no other thread can see.
      if (annotation.desc.contains(JdkName.INTRINSIC.owner())
          && !owner.name.startsWith("java/lang/")) {
        return true;
      }
    }
    return false;
  }

  /** Returns the local variable that holds whether the method is open, or -1 if it needs none. */
  private static int open(
      ClassNode owner, MethodNode method, int nest, Shapes shapes, Scope scope, Sites sites) {
    int answer = method.maxLocals++;
    Body body = new Body(owner, method, shapes, scope, sites, false);
    body.openSlot = answer;
    AccessPass.apply(body, true);
    if (owner.name.startsWith("java/util/concurrent/")) {
      LoopPass.hookWaits(body);
    }
    if (method.instructions.size() == body.code.length) {
      return -1;
    }
    body.atStart(
        new Code()
            .push(nest)
            .hook(InsideHooks.class, "isOpen", "(I)I")
            .store(Type.INT_TYPE, answer));
    return answer;
  }

  /**
   * Turns expanded frames into full ones, which other passes can add to, with that variable in
   * them.
   */
  private static void writeFrames(MethodNode method, int answer) {
    for (AbstractInsnNode insn : method.instructions) {
      if (insn instanceof FrameNode frame) {
        frame.type = F_FULL;
        if (answer >= 0) {
          frame.local = new ArrayList<>(frame.local);
          int slots = 0;
          for (Object local : frame.local) {
            slots += LONG.equals(local) || DOUBLE.equals(local) ? 2 : 1;
          }
          frame.local.addAll(Collections.nCopies(answer - slots, TOP));
          frame.local.add(INTEGER);
        }
      }
    }
  }
}
