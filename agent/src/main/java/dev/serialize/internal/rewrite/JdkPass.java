package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.GETSTATIC;

import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.jdk.JdkName;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Hooks single instructions in the JDK's code: clocks, hashes, and singletons. */
final class JdkPass {
  private JdkPass() {}

  /** For JDK code without switch points: its calls still must reach the model. */
  static void calls(Body body) {
    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof MethodInsnNode call && !CallPass.seedHash(body, call)) {
        substitute(body, call);
      }
    }
  }

  static void substitute(Body body, MethodInsnNode call) {
    Substitute substitute = Substitute.of(call.owner, call.name, call.desc);
    if (substitute == null || !substitute.inJdk()) {
      return;
    }
    if (call.name.equals("nanoTime") && body.owner.name.startsWith("java/util/concurrent/")) {
      body.replace(call, new Code().hook(ValueHooks.class, "pollNanoTime", "()J"));
    } else {
      body.replace(call, substitute.call());
    }
  }

  /** Must come before a pass that replaces calls. */
  static void values(Body body) {
    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof FieldInsnNode field && field.getOpcode() == GETSTATIC) {
        staticField(body, field);
      } else if (insn instanceof MethodInsnNode call) {
        result(body, call);
      }
    }
  }

  private static void staticField(Body body, FieldInsnNode field) {
    Singleton singleton = Singleton.of(field.owner, field.name);
    if (singleton != null) {
      Code code = new Code().push(singleton.ordinal());
      Type type = Type.getType(field.desc);
      body.after(
          field,
          type.getSort() < Type.ARRAY
              ? code.hook(ValueHooks.class, "own", "(II)I")
              : code.hook(ValueHooks.class, "own", "(" + Code.REF + "I)" + Code.REF).unbox(type));
    } else if (JdkName.SET_SALT.is(field.owner, field.name)) {
      body.after(field, new Code().hook(ValueHooks.class, "salt", "(J)J"));
    } else if (JdkName.SET_REVERSE.is(field.owner, field.name)) {
      body.after(field, new Code().hook(ValueHooks.class, "reverse", "(Z)Z"));
    }
  }

  private static void result(Body body, MethodInsnNode call) {
    boolean inChannels = body.owner.name.startsWith("sun/nio/ch/");
    if (JdkName.CARRIER_THREAD.is(call.name)
        && body.owner.name.startsWith("java/util/concurrent/")) {
      body.after(
          call,
          new Code().hook(ThreadHooks.class, "carrier", "(Ljava/lang/Thread;)Ljava/lang/Thread;"));
    } else if (inChannels && call.name.equals("isVirtual")) {
      body.after(call, new Code().hook(ThreadHooks.class, "outsideRun", "(Z)Z"));
    }
  }
}
