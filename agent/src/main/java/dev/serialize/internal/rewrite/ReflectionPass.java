package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.DUP;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.LinkHooks;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import org.objectweb.asm.tree.MethodInsnNode;

/** Hooks the reflective ways to a JDK method that has a substitute, or to a class's initializer. */
final class ReflectionPass {
  private static final String METHOD = "Ljava/lang/reflect/Method;";
  private static final String HANDLE = "Ljava/lang/invoke/MethodHandle;";

  private ReflectionPass() {}

  /** Returns whether the call was one of these. */
  static boolean rewrite(Body body, int index, MethodInsnNode call) {
    switch (call.owner + '.' + call.name) {
      case "java/lang/reflect/Method.invoke" -> invoke(body, index, call);
      case "java/lang/Class.forName" -> forName(body, call);
      case "java/lang/invoke/MethodHandles$Lookup.findStatic",
          "java/lang/invoke/MethodHandles$Lookup.findVirtual",
          "java/lang/invoke/MethodHandles$Lookup.unreflect" ->
          body.after(
              call, new Code().hook(CallHooks.class, "redirect", "(" + HANDLE + ")" + HANDLE));
      case "java/lang/invoke/MethodHandles$Lookup.ensureInitialized",
          "java/lang/invoke/MethodHandles$Lookup.findStaticGetter",
          "java/lang/invoke/MethodHandles$Lookup.findStaticSetter",
          "java/lang/invoke/MethodHandles$Lookup.unreflectGetter",
          "java/lang/invoke/MethodHandles$Lookup.unreflectSetter",
          "sun/misc/Unsafe.allocateInstance",
          "sun/misc/Unsafe.ensureClassInitialized",
          "sun/misc/Unsafe.staticFieldBase" ->
          body.showOperand(
              call, call.desc, 0, new Code().hook(InitHooks.class, "touch", "(" + Code.REF + ")V"));
      default -> {
        return call.owner.equals("java/lang/reflect/Field") && field(body, index, call);
      }
    }
    return true;
  }

  /** The call itself stays where it is, since it checks its caller's access. */
  private static void invoke(Body body, int index, MethodInsnNode call) {
    Code code = new Code();
    Body.Arguments arguments = body.stash(call, code);
    int original = arguments.free();
    int actual = original + 1;
    code.op(DUP).storeRef(original);
    int site = body.site(index, Op.CALL, call.owner, call.name, call.desc);
    body.siteAt(site).isOnArgument = true;
    arguments.load(0, code).push(site);
    code.hook(CallHooks.class, "reflect", "(" + METHOD + Code.REF + "I)" + METHOD)
        .op(DUP)
        .storeRef(actual);
    arguments.load(0, code).loadRef(actual).loadRef(original);
    arguments
        .restore(code)
        .hook(
            CallHooks.class,
            "reflectArguments",
            "(" + METHOD + METHOD + Code.REF + "[" + Code.REF + ")[" + Code.REF);
    body.before(call, code);
  }

  private static boolean field(Body body, int index, MethodInsnNode call) {
    if (!Scope.startsWithAny(call.name, "get", "set") || !call.desc.startsWith("(" + Code.REF)) {
      return false;
    }
    Op op = call.name.startsWith("get") ? Op.VOLATILE_READ : Op.VOLATILE_WRITE;
    int site = body.site(index, op, call.owner, call.name, "");
    body.siteAt(site).effect = Effect.plain(op == Op.VOLATILE_WRITE);
    Code code = new Code();
    Body.Arguments arguments = body.stash(call, code);
    arguments
        .load(0, code.op(DUP))
        .push(body.scope.hooksPlainAccesses(body.owner.name) ? 1 : 0)
        .push(site)
        .hook(AccessHooks.class, "reflected", "(Ljava/lang/reflect/Field;" + Code.REF + "ZI)V");
    body.before(call, arguments.release(code));
    return true;
  }

  private static void forName(Body body, MethodInsnNode call) {
    Code found = new Code().op(DUP).hook(LinkHooks.class, "found", "(Ljava/lang/Class;)V");
    if (call.desc.startsWith("(Ljava/lang/String;)")) {
      body.after(call, found.op(DUP).hook(InitHooks.class, "touch", "(" + Code.REF + ")V"));
    } else if (call.desc.startsWith("(Ljava/lang/String;Z")) {
      Code code = new Code();
      Body.Arguments arguments = body.stash(call, code);
      body.before(call, arguments.restore(code));
      body.after(
          call,
          arguments
              .load(1, found.op(DUP))
              .hook(InitHooks.class, "touchIf", "(Ljava/lang/Class;Z)V"));
    }
  }
}
