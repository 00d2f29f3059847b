package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NEW;

import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.MonitorHooks;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.model.Op;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** Replaces the program's monitors by the model's, and opens its exception handlers with a hook. */
final class MonitorPass {
  private MonitorPass() {}

  static void apply(Body body) {
    for (int i = 0; i < body.code.length; i++) {
      int opcode = body.opcode(i);
      if (opcode == MONITORENTER || opcode == MONITOREXIT) {
        boolean enter = opcode == MONITORENTER;
        int site = body.site(i, enter ? Op.ENTER : Op.EXIT);
        body.replace(
            body.code[i],
            new Code()
                .push(site)
                .hook(MonitorHooks.class, enter ? "enter" : "exit", "(" + Code.REF + "I)V"));
      }
    }
    if (body.is(ACC_SYNCHRONIZED)) {
      body.method.access &= ~ACC_SYNCHRONIZED;
      Code enter = body.is(ACC_STATIC) ? new Code().pushClass(body.owner) : new Code().loadRef(0);
      enter
          .push(body.site(0, Op.ENTER))
          .hook(MonitorHooks.class, "enterMethod", "(" + Code.REF + "I)V");
      body.wrap(
          enter,
          index ->
              new Code()
                  .push(body.site(index, Op.EXIT))
                  .hook(MonitorHooks.class, "exitMethod", "(I)V"),
          false);
    }
  }

  /** Must come before any pass adds a handler or moves an instruction. */
  static void hookHandlers(Body body) {
    InsnList code = body.method.instructions;
    Set<LabelNode> handlers = new LinkedHashSet<>();
    Set<LabelNode> ownTarget = new HashSet<>();
    Set<LabelNode> swallowing = new HashSet<>();
    for (Iterator<TryCatchBlockNode> blocks = body.method.tryCatchBlocks.iterator();
        blocks.hasNext(); ) {
      TryCatchBlockNode block = blocks.next();
      int handler = code.indexOf(block.handler);
      boolean coversItself =
          code.indexOf(block.start) <= handler && handler < code.indexOf(block.end);
      if (block.type == null && !body.inProgram) {
        continue; // It may guard a real monitor, and the JIT wants that just as javac left it.
      }
      handlers.add(block.handler);
      if (block.type != null && (body.inProgram || JdkTypes.runsTasks(body.owner.name))) {
        swallowing.add(block.handler);
      }
      // A hook that throws must not be caught by the handler that it opens.
      if (coversItself && block.type != null) {
        ownTarget.add(block.handler);
      } else if (coversItself && block.start == block.handler) {
        blocks.remove();
      } else if (coversItself) {
        block.end = block.handler;
      }
    }
    handlers.removeAll(ownTarget);
    for (LabelNode handler : handlers) {
      AbstractInsnNode first = requireNonNull(Body.real(handler));
      // A hook comes after a NEW, where the exception is no longer on top. Such a handler wraps it.
      body.before(
          first,
          swallowing.contains(handler) && first.getOpcode() != NEW
              ? new Code()
                  .op(DUP)
                  .push(body.inProgram ? 0 : 1)
                  .hook(CallHooks.class, "caught", "(" + Code.REF + "Z)V")
              : new Code().hook(CallHooks.class, "caught", "()V"));
    }
  }
}
