package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;

import dev.serialize.internal.bridge.ShowHooks;
import dev.serialize.internal.jdk.JdkTypes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Adds the hooks by which a report learns of arguments, results and the tasks of pools. */
final class ShowPass {
  private ShowPass() {}

  /** Hooks a call that hands a task to the JDK, or by which the JDK runs one. */
  static void hookTasks(Body body, MethodInsnNode call, String type) {
    if (!body.inProgram) {
      if (call.getOpcode() == INVOKEINTERFACE
          && isWork(type)
          && JdkTypes.runsTasks(body.owner.name)) {
        body.showOperand(call, call.desc, -1, hook("called"));
      }
    } else if (takesWork(type) && !call.name.equals("<init>")) {
      Type[] types = Type.getArgumentTypes(call.desc);
      for (int i = 0; i < types.length; i++) {
        if (isWork(types[i].getInternalName()) || i == 0 && call.name.startsWith("invokeA")) {
          body.showOperand(call, call.desc, i, hook("submitted"));
        }
      }
    }
  }

  private static Code hook(String name) {
    return new Code().hook(ShowHooks.class, name, "(" + Code.REF + ")V");
  }

  private static boolean takesWork(String type) {
    return JdkTypes.runsTasks(type)
        || type.startsWith("java/util/concurrent/")
            && (type.contains("Executor") || type.contains("Completion"));
  }

  private static boolean isWork(String type) {
    return type.equals("java/lang/Runnable")
        || type.equals("java/util/concurrent/Callable")
        || type.startsWith("java/util/function/");
  }

  static void showArguments(Body.Arguments arguments, int site, Code into) {
    for (int i = 0; i < arguments.types.length; i++) {
      show(arguments.types[i], site, arguments.load(i, into));
    }
  }

  /** Leaves the result on the stack. */
  static void showResult(MethodInsnNode call, int site, Code into) {
    Type type = Type.getReturnType(call.desc);
    if (type.getSort() != Type.VOID) {
      show(type, -site, into.op(type.getSize() == 1 ? DUP : DUP2));
    }
  }

  private static void show(Type type, int site, Code into) {
    String descriptor =
        switch (type.getSort()) {
          case Type.OBJECT, Type.ARRAY -> Code.REF;
          case Type.BYTE, Type.SHORT -> "I";
          default -> type.getDescriptor();
        };
    into.push(site).hook(ShowHooks.class, "show", "(" + descriptor + "I)V");
  }
}
