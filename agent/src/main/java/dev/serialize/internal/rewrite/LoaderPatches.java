package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.serialize.internal.bridge.LinkHooks;
import dev.serialize.internal.bridge.LoaderHooks;
import dev.serialize.internal.jdk.JdkName;
import org.objectweb.asm.tree.MethodInsnNode;

/** Gives each of the program's class loaders one monitor, the model's. See {@link LoaderHooks}. */
final class LoaderPatches {
  private static final String LOAD = "(Ljava/lang/String;)Ljava/lang/Class;";

  private LoaderPatches() {}

  /** For the methods of {@code ClassLoader} itself. */
  static void apply(Body body, JdkName patch) {
    if (patch == JdkName.NEW_LOADER) {
      JdkPatches.passAtReturn(body, LoaderHooks.class, "created");
      // That is the parent of a loader which names none.
      JdkPatches.afterCalls(body, "getSystemClassLoader", LinkHooks.class, "mirrored");
    } else if (patch == JdkName.LOADING_LOCK) {
      body.returnIfNotNull(
          new Code()
              .loadRef(0)
              .hook(LoaderHooks.class, "ownMonitor", "(" + Code.REF + ")" + Code.REF));
    } else {
      JdkMonitorPass.blocks(body, false, false);
      hookEntry(body);
    }
  }

  /** Hooks the method by which the JVM asks a loader for a class. */
  static void hookEntry(Body body) {
    if (body.method.name.equals("loadClass")
        && body.method.desc.equals(LOAD)
        && !body.is(ACC_STATIC)) {
      body.wrap(
          JdkPatches.pass(0, LoaderHooks.class, "begin"),
          index -> new Code().hook(LoaderHooks.class, "end", "()V"),
          false);
    }
  }

  /** Marks the program's own call of that method. */
  static void hookCall(Body body, MethodInsnNode call) {
    if (call.name.equals("loadClass")
        && call.desc.equals(LOAD)
        && call.getOpcode() != INVOKESTATIC) {
      body.before(call, new Code().hook(LoaderHooks.class, "ask", "()V"));
    }
  }
}
