package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;

import dev.serialize.internal.bridge.MonitorHooks;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.model.Op;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;

/**
 * Tells the model of the JDK's monitors. A class that is already loaded cannot change its methods'
 * modifiers, so no JDK class does.
 */
final class JdkMonitorPass {
  private JdkMonitorPass() {}

  /**
   * A block takes the model's monitor and then the real one, which keeps out threads that are not
   * under control. Where the class waits on monitors it locks a stand-in, since a wait in the model
   * cannot give up the real one.
   */
  static void blocks(Body body, boolean points, boolean waits) {
    for (int i = 0; i < body.code.length; i++) {
      // Every block of the JDK is javac's: DUP, ASTORE, MONITORENTER.
      if (body.opcode(i) == MONITORENTER && body.opcode(i - 2) == DUP) {
        Code code = enter(new Code().op(DUP), site(body, i, points));
        if (waits) {
          standIn(code);
        } else if (body.owner.name.startsWith("java/io/")
            || body.owner.name.equals(JdkName.LOAD_CLASS.owner())
            || JdkTypes.isSynchronizedCollection(body.owner.name)) {
          code.hook(MonitorHooks.class, "standInIfShared", "(" + Code.REF + ")" + Code.REF);
        }
        body.before(body.code[i - 2], code);
      } else if (body.opcode(i) == MONITOREXIT) {
        // After the end of the range that the block's handler covers, or the JIT would give up.
        AbstractInsnNode next = body.code[i + 1];
        body.after(next instanceof LabelNode ? next : body.code[i], exit(new Code()));
      }
    }
  }

  /**
   * The JVM has taken the real monitor before a synchronized method begins, and the thread must not
   * keep it through a switch. So the method gives it up at once and takes it back to return. The
   * JIT leaves such a method to the interpreter, which costs less than the hooks do.
   */
  static void method(Body body, boolean points, boolean modelled) {
    if (!body.is(ACC_SYNCHRONIZED) || body.is(ACC_STATIC)) {
      return;
    }
    if (modelled) {
      Code enter = enter(new Code().loadRef(0), site(body, 0, points));
      body.wrap(
          standIn(enter.loadRef(0)).op(MONITORENTER),
          index -> exit(standIn(new Code().loadRef(0)).op(MONITOREXIT)),
          true);
    } else {
      body.wrap(
          standIn(new Code().loadRef(0)).op(MONITORENTER),
          index -> standIn(new Code().loadRef(0)).op(MONITOREXIT),
          true);
    }
    body.wrap(
        new Code().loadRef(0).op(MONITOREXIT),
        index -> new Code().loadRef(0).op(MONITORENTER),
        true);
  }

  /** The monitor of a synchronized collection is a switch point only in a call that is open. */
  private static int site(Body body, int index, boolean points) {
    if (!points && !JdkTypes.isSynchronizedCollection(body.owner.name)) {
      return 0;
    }
    int site = body.site(index, Op.ENTER);
    body.siteAt(site).inside = !points;
    return site;
  }

  private static Code enter(Code code, int site) {
    return code.push(site).hook(MonitorHooks.class, "enterJdk", "(" + Code.REF + "I)V");
  }

  private static Code exit(Code code) {
    return code.hook(MonitorHooks.class, "exitJdk", "()V");
  }

  private static Code standIn(Code code) {
    return code.hook(MonitorHooks.class, "standIn", "(" + Code.REF + ")" + Code.REF);
  }
}
