package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.bridge.WorldHooks;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The changes to particular methods of the JDK. All that depends on their private names is here.
 */
final class JdkPatches {
  private static final String THREAD = "Ljava/lang/Thread;";
  private static final String CLASS = "Ljava/lang/Class;";

  /** Classes that get their patches and nothing else, with how the names of those methods begin. */
  private static final Map<String, List<String>> PATCHED_ONLY =
      Map.ofEntries(
          Map.entry(
              Code.THREAD,
              List.of(
                  "<init>",
                  "run",
                  "start",
                  "join",
                  "interrupt",
                  "is",
                  "getState",
                  "getId",
                  "thread",
                  "nextThreadNum")),
          Map.entry("java/lang/Thread$ThreadNumbering", List.of("next")),
          Map.entry("java/lang/ThreadBuilders", List.of("newVirtualThread")),
          Map.entry("java/lang/ThreadGroup", List.of("uncaughtException")),
          Map.entry("java/lang/Throwable", List.of("getOurStackTrace")),
          Map.entry("java/lang/ClassLoader", List.of("addClass")),
          Map.entry("java/lang/ProcessBuilder", List.of("start")),
          Map.entry("java/lang/ref/WeakReference", List.of("<init>")),
          Map.entry("java/lang/ref/SoftReference", List.of("<init>")),
          Map.entry("java/lang/reflect/Field", List.of("get", "set")),
          Map.entry("java/io/FileInputStream", List.of("read")),
          Map.entry("java/security/SecureRandom", List.of("nextBytes")),
          Map.entry("sun/reflect/annotation/AnnotationParser", List.of("parseEnumValue")),
          Map.entry("sun/launcher/LauncherHelper", List.of("checkAndLoadMain")),
          Map.entry("com/sun/tools/javac/launcher/Main", List.of("execute")),
          Map.entry("com/sun/tools/javac/launcher/SourceLauncher", List.of("execute")));

  /** The classes that use a socket or pipe in their field {@code fd}, and retry after a poll. */
  private static final Set<String> CHANNELS =
      Set.of(
          "sun/nio/ch/NioSocketImpl",
          "sun/nio/ch/SocketChannelImpl",
          "sun/nio/ch/ServerSocketChannelImpl",
          "sun/nio/ch/DatagramChannelImpl",
          "sun/nio/ch/SourceChannelImpl",
          "sun/nio/ch/SinkChannelImpl");

  private JdkPatches() {}

  static boolean isPatchedOnly(String type) {
    return PATCHED_ONLY.containsKey(type);
  }

  /** For a class that is only patched: whether the method has to be looked at. */
  static boolean patches(String type, String method) {
    return Scope.startsWithAny(
        method, PATCHED_ONLY.getOrDefault(type, List.of()).toArray(new String[0]));
  }

  static void apply(Body body) {
    String name = body.method.name;
    String descriptor = body.method.desc;
    switch (body.owner.name) {
      case Code.THREAD -> thread(body);
      case "java/lang/Thread$ThreadNumbering" ->
          filterIf(name.equals("next"), body, ThreadHooks.class, "number", null);
      // Without continuations the JDK backs a virtual thread by a platform thread, which we run.
      case "java/lang/ThreadBuilders" ->
          afterCalls(body, "isSupported", ThreadHooks.class, "outsideRun");
      // Fork-join pools and some libraries catch a task's exception, and pass it here themselves.
      case "java/lang/ThreadGroup" ->
          body.atStart(
              new Code().loadRef(2).hook(WorldHooks.class, "uncaught", "(Ljava/lang/Throwable;)V"));
      case "java/lang/Throwable" -> afterCalls(body, "of", Traces.class, "clean");
      // The JVM calls it for each new class, before anyone can have asked for that one's hash.
      case "java/lang/ClassLoader" ->
          body.atStart(
              new Code()
                  .loadRef(1)
                  .hook(ValueHooks.class, "beforeIdentityHash", "(" + Code.REF + ")V"));
      case "java/lang/ProcessBuilder" -> {
        if (name.equals("start") && body.is(ACC_PRIVATE)) {
          // The JDK's reaper threads are made in here, and must be real.
          filterIf(true, body, WorldHooks.class, "spawned", null);
          quiet(body);
        }
      }
      case "java/lang/ProcessImpl$ProcessPipeInputStream" -> {
        // The reaper would drain the pipe under a monitor that the reader holds only in the model.
        if (name.equals("processExited")) {
          body.returnIf(new Code().hook(WorldHooks.class, "isRunning", "()Z"));
        }
      }
      case "java/lang/ref/WeakReference", "java/lang/ref/SoftReference" -> {
        if (name.equals("<init>")) {
          body.atStart(new Code().loadRef(1).hook(ValueHooks.class, "pin", "(" + Code.REF + ")V"));
        }
      }
      case "java/lang/reflect/Field" -> {
        filterIf(
            name.equals("getModifiers"),
            body,
            InitHooks.class,
            "modifiers",
            "Ljava/lang/reflect/Field;");
        if (body.is(ACC_PUBLIC)
            && Scope.startsWithAny(name, "get", "set")
            && descriptor.startsWith("(" + Code.REF)) {
          body.atStart(new Code().loadRef(0).hook(InitHooks.class, "touch", "(" + Code.REF + ")V"));
        }
      }
      case "java/io/FileInputStream" -> {
        if (name.equals("read")) {
          body.atStart(
              new Code()
                  .loadRef(0)
                  .hook(WorldHooks.class, "beforeStreamRead", "(Ljava/io/FileInputStream;)V"));
        }
      }
      case "java/security/SecureRandom" -> {
        if (name.equals("nextBytes") && descriptor.equals("([B)V")) {
          body.returnIf(
              new Code()
                  .loadRef(0)
                  .loadRef(1)
                  .hook(ValueHooks.class, "secureBytes", "(Ljava/security/SecureRandom;[B)Z"));
        }
      }
      case "sun/reflect/annotation/AnnotationParser" ->
          filterIf(name.equals("parseEnumValue"), body, InitHooks.class, "annotated", null);
      case "sun/launcher/LauncherHelper" -> launcher(body);
      case "com/sun/tools/javac/launcher/Main", "com/sun/tools/javac/launcher/SourceLauncher" ->
          sourceLauncher(body);
      default -> {
        if (CHANNELS.contains(body.owner.name)
            && name.startsWith("begin")
            && !name.contains("Connect")) {
          FieldInsnNode fd =
              new FieldInsnNode(GETFIELD, body.owner.name, "fd", "Ljava/io/FileDescriptor;");
          body.atStart(
              new Code()
                  .loadRef(0)
                  .add(fd)
                  .hook(WorldHooks.class, "beforeTransfer", "(" + fd.desc + ")V"));
        }
      }
    }
  }

  /** Hooks stand aside while the method runs. */
  static void quiet(Body body) {
    body.wrap(
        new Code().hook(Gate.class, "beginQuiet", "()V"),
        index -> new Code().hook(Gate.class, "endQuiet", "()V"),
        false);
  }

  private static void thread(Body body) {
    switch (body.method.name) {
      case "run" -> body.returnIf(new Code().hook(ThreadHooks.class, "adopt", "()Z"));
      case "<init>" -> {
        // Its header may be out of reach later, when it is locked to be started.
        for (AbstractInsnNode insn : body.code) {
          if (Body.isReturn(insn)) {
            body.before(
                insn,
                new Code()
                    .loadRef(0)
                    .hook(ValueHooks.class, "beforeIdentityHash", "(" + Code.REF + ")V"));
          }
        }
      }
      case "start" -> {
        for (AbstractInsnNode insn : body.code) {
          if (insn instanceof MethodInsnNode call && call.name.equals("start0")) {
            body.replace(call, new Code().hook(ThreadHooks.class, "start", "(" + THREAD + ")V"));
          }
        }
        JdkMonitorPass.method(body, false, false);
      }
      case "join" -> {
        if (body.method.desc.equals("(J)V")) {
          body.returnIf(
              new Code()
                  .loadRef(0)
                  .load(Type.LONG_TYPE, 1)
                  .hook(ThreadHooks.class, "join", "(" + THREAD + "J)Z"));
        }
        JdkMonitorPass.method(body, false, false);
      }
      case "interrupt" -> {
        for (AbstractInsnNode insn : body.code) {
          if (insn instanceof FieldInsnNode field
              && field.getOpcode() == PUTFIELD
              && field.name.equals("interrupted")) {
            body.before(
                field,
                new Code()
                    .loadRef(0)
                    .hook(ThreadHooks.class, "realInterrupt", "(Z" + THREAD + ")Z"));
          }
        }
        body.atStart(
            new Code().loadRef(0).hook(ThreadHooks.class, "interrupt", "(" + THREAD + ")V"));
      }
      case "interrupted" -> filterIf(true, body, ThreadHooks.class, "interrupted", null);
      case "isInterrupted" -> filterIf(true, body, ThreadHooks.class, "isInterrupted", THREAD);
      case "isAlive" -> filterIf(true, body, ThreadHooks.class, "isAlive", THREAD);
      case "getState", "threadState" -> filterIf(true, body, ThreadHooks.class, "state", THREAD);
      case "nextThreadNum" -> filterIf(true, body, ThreadHooks.class, "number", null);
      case "getId", "threadId" -> {
        // From JDK 19 on, the one calls the other.
        filterIf(
            body.opcode(body.previous(body.previous(body.code.length))) == GETFIELD,
            body,
            ThreadHooks.class,
            "id",
            THREAD);
      }
      default -> {}
    }
  }

  /** Has the launcher call our main class, once it has checked the program's. */
  private static void launcher(Body body) {
    body.atStart(new Code().hook(WorldHooks.class, "loading", "()V"));
    afterCalls(body, "loadMainClass", WorldHooks.class, "loaded");
    afterCalls(body, "loadModuleMainClass", WorldHooks.class, "loaded");
    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof MethodInsnNode validate && validate.name.startsWith("validateMain")) {
        // Validating also records how the main method is to be called.
        for (AbstractInsnNode exit : body.code) {
          if (Body.isReturn(exit)) {
            Code code =
                new Code().hook(WorldHooks.class, "substitute", "(" + CLASS + ")" + CLASS).op(DUP);
            body.before(
                exit,
                code.add(
                    new MethodInsnNode(
                        INVOKESTATIC, validate.owner, validate.name, validate.desc)));
          }
        }
      }
    }
  }

  private static void sourceLauncher(Body body) {
    afterCalls(body, "forName", WorldHooks.class, "loaded");
    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof MethodInsnNode call && call.name.equals("forName")) {
        // JDK 17 would initialize the class at once, which gives it a hash of the JVM's making.
        body.before(call, new Code().op(SWAP).op(POP).op(ICONST_0).op(SWAP));
      } else if (insn instanceof MethodInsnNode call
          && call.owner.startsWith("java/lang/reflect/")) {
        String descriptor = "(L" + call.owner + ";" + call.desc.substring(1);
        if (call.name.equals("invoke")) {
          body.replace(call, new Code().hook(WorldHooks.class, "launchSource", descriptor));
        } else if (call.name.equals("newInstance")) {
          body.replace(call, new Code().hook(WorldHooks.class, "constructLater", descriptor));
        }
      }
    }
  }

  /** Passes the method's result through a hook, along with {@code this} if its type is given. */
  private static void filterIf(
      boolean condition, Body body, Class<?> hooks, String hook, @Nullable String self) {
    String result = Type.getReturnType(body.method.desc).getDescriptor();
    for (AbstractInsnNode insn : body.code) {
      if (condition && Body.isReturn(insn)) {
        Code code = self == null ? new Code() : new Code().loadRef(0);
        body.before(
            insn, code.hook(hooks, hook, "(" + result + (self == null ? "" : self) + ")" + result));
      }
    }
  }

  /** Passes the results of calls through a hook. */
  private static void afterCalls(Body body, String method, Class<?> hooks, String hook) {
    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof MethodInsnNode call
          && call.name.equals(method)
          && !call.owner.startsWith("java/util/")) {
        String result = Type.getReturnType(call.desc).getDescriptor();
        body.after(call, new Code().hook(hooks, hook, "(" + result + ")" + result));
      }
    }
  }
}
