package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.GroupHooks;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.LinkHooks;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.bridge.WorldHooks;
import dev.serialize.internal.jdk.JdkName;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The changes to particular methods of the JDK, which {@link JdkName} lists as patched. */
final class JdkPatches {
  private static final String THREAD = "Ljava/lang/Thread;";
  private static final String CLASS = "Ljava/lang/Class;";
  private static final Map<String, List<JdkName>> BY_CLASS = JdkName.patched();

  private JdkPatches() {}

  static boolean hasAny(String type) {
    return BY_CLASS.containsKey(type);
  }

  /** The patch for the methods of this name, or null. */
  static @Nullable JdkName of(String type, String method) {
    for (JdkName name : BY_CLASS.getOrDefault(type, List.of())) {
      if (name.is(type, method)) {
        return name;
      }
    }
    return null;
  }

  static void apply(Body body) {
    JdkName patch = of(body.owner.name, body.method.name);
    if (patch == null) {
      return;
    }
    switch (patch) {
      // Without continuations the JDK backs a virtual thread by a platform thread, which we run.
      case NEW_VIRTUAL_THREAD ->
          afterCalls(body, JdkName.HAS_CONTINUATIONS.member(), ThreadHooks.class, "outsideRun");
      // Fork-join pools and some libraries catch a task's exception, and pass it here themselves.
      case LAST_RESORT ->
          body.atStart(
              new Code().loadRef(2).hook(WorldHooks.class, "uncaught", "(Ljava/lang/Throwable;)V"));
      case STACK_TRACE -> afterCalls(body, JdkName.STACK_FRAMES.member(), Traces.class, "clean");
      // The JVM calls it for each new class, before anyone can have asked for that one's hash.
      case ADD_CLASS -> body.atStart(pass(1, ValueHooks.class, "beforeIdentityHash"));
      case DEFINE_CLASS -> {
        if (body.method.desc.contains("[BIILjava/security/")) {
          body.returnIfNotNull(
              new Code()
                  .loadRef(0)
                  .loadRef(2)
                  .load(Type.INT_TYPE, 3)
                  .load(Type.INT_TYPE, 4)
                  .hook(LinkHooks.class, "definedBefore", "(Ljava/lang/ClassLoader;[BII)" + CLASS));
        }
      }
      case FIND_LOADED -> filter(body, LinkHooks.class, "loaded", null);
      case LOOKUP_DEFINE ->
          body.returnIfNotNull(
              new Code()
                  .loadRef(0)
                  .loadRef(1)
                  .hook(LinkHooks.class, "definedBefore", "(L" + patch.owner() + ";[B)" + CLASS));
      case START_PROCESS -> {
        if (body.is(ACC_PRIVATE)) {
          // The JDK's reaper threads are made in here, and must be real.
          filter(body, WorldHooks.class, "spawned", null);
          body.atStart(new Code().hook(WorldHooks.class, "spawning", "()V"));
          quiet(body);
        }
      }
      // The reaper would drain the pipe under a monitor that the reader holds only in the model.
      case PROCESS_EXITED -> body.returnIf(new Code().hook(WorldHooks.class, "isRunning", "()Z"));
      case NEW_REFERENCE -> body.atStart(pass(1, ValueHooks.class, "pin"));
      case REGISTER_CLEANER -> body.atStart(pass(1, ValueHooks.class, "keep"));
      // On JDK 17 it has a finalizer.
      case NEW_POOL_WRAPPER -> passAtReturn(body, ValueHooks.class, "keep");
      case NEW_LOADER, LOAD_CLASS, LOADING_LOCK -> LoaderPatches.apply(body, patch);
      case FIELD_GET, FIELD_SET -> {
        if (body.method.name.equals("getModifiers")) {
          filter(body, InitHooks.class, "modifiers", "Ljava/lang/reflect/Field;");
        } else if (body.is(ACC_PUBLIC) && body.method.desc.startsWith("(" + Code.REF)) {
          body.atStart(pass(0, InitHooks.class, "touch"));
        }
      }
      case STREAM_READ -> {
        body.atStart(
            new Code()
                .loadRef(0)
                .hook(WorldHooks.class, "beforeStreamRead", "(Ljava/io/FileInputStream;)V"));
        FilePatches.afterRead(body);
      }
      case CALLS_BACK -> atomic(body);
      case SECURE_BYTES -> {
        atomic(body);
        if (body.method.desc.equals("([B)V")) {
          body.returnIf(
              new Code()
                  .loadRef(0)
                  .loadRef(1)
                  .hook(ValueHooks.class, "secureBytes", "(Ljava/security/SecureRandom;[B)Z"));
        }
      }
      case THREAD_STACK -> filter(body, GroupHooks.class, "stack", THREAD);
      case THREAD_BEAN -> threadBean(body);
      case OPEN_FILE,
          OPEN_CHANNEL,
          READ_FILE,
          WRITE_FILE,
          MAKE_FILE,
          CHANGE_FOLDER,
          FILE_MODIFIED,
          FILE_ATTRIBUTES ->
          FilePatches.apply(body, patch);
      case ANNOTATION_ENUM -> filter(body, InitHooks.class, "annotated", null);
      case LOCK ->
          body.returnIf(
              new Code()
                  .loadRef(0)
                  .hook(
                      ThreadHooks.class,
                      "tookLock",
                      "(Ljava/util/concurrent/locks/ReentrantLock;)Z"));
      case READ_SERVICES -> {
        for (AbstractInsnNode insn : body.code) {
          if (insn instanceof MethodInsnNode call && call.name.equals("setUseCaches")) {
            body.before(
                call,
                new Code().loadRef(1).hook(LinkHooks.class, "keepsOpen", "(ZLjava/net/URL;)Z"));
          }
        }
      }
      // It holds the stream's monitor while it calls the program's getMessage.
      case PRINT_TRACE -> JdkMonitorPass.blocks(body, false, false);
      case LAUNCH -> launcher(body);
      case LAUNCH_SOURCE -> sourceLauncher(body);
      default -> thread(body, patch);
    }
  }

  /** Hands the object in a local variable to a hook. */
  static Code pass(int slot, Class<?> hooks, String hook) {
    return new Code().loadRef(slot).hook(hooks, hook, "(" + Code.REF + ")V");
  }

  /** Hands the method's own object to a hook as the method returns. */
  static void passAtReturn(Body body, Class<?> hooks, String hook) {
    for (AbstractInsnNode insn : body.code) {
      if (Body.isReturn(insn)) {
        body.before(insn, pass(0, hooks, hook));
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

  /** The thread keeps running until the method ends, unless it must wait. */
  static void atomic(Body body) {
    body.wrap(
        new Code().hook(CallHooks.class, "beginAtomic", "()V"),
        index -> new Code().hook(CallHooks.class, "endAtomic", "()V"),
        false);
  }

  private static void thread(Body body, JdkName patch) {
    switch (patch) {
      case THREAD_RUN -> body.returnIf(new Code().hook(ThreadHooks.class, "adopt", "()Z"));
      // Its header may be out of reach later, when it is locked to be started.
      case THREAD_INIT -> passAtReturn(body, ValueHooks.class, "beforeIdentityHash");
      case THREAD_START -> {
        for (AbstractInsnNode insn : body.code) {
          if (insn instanceof MethodInsnNode call && JdkName.THREAD_START0.is(call.name)) {
            body.replace(call, new Code().hook(ThreadHooks.class, "start", "(" + THREAD + ")V"));
          }
        }
        JdkMonitorPass.method(body, false, false);
      }
      case THREAD_JOIN -> {
        if (body.method.desc.equals("(J)V")) {
          body.returnIf(
              new Code()
                  .loadRef(0)
                  .load(Type.LONG_TYPE, 1)
                  .hook(ThreadHooks.class, "join", "(" + THREAD + "J)Z"));
        }
        JdkMonitorPass.method(body, false, false);
      }
      case THREAD_INTERRUPT -> {
        for (AbstractInsnNode insn : body.code) {
          if (insn instanceof FieldInsnNode field
              && field.getOpcode() == PUTFIELD
              && JdkName.INTERRUPT_FLAG.is(field.name)) {
            body.before(
                field,
                new Code()
                    .loadRef(0)
                    .hook(ThreadHooks.class, "realInterrupt", "(Z" + THREAD + ")Z"));
          }
        }
        body.atStart(
            new Code().loadRef(0).hook(ThreadHooks.class, "interrupt", "(" + THREAD + ")V"));
        JdkMonitorPass.blocks(body, false, false);
      }
      // An interrupt holds the same monitor while it closes a channel, which is a switch point.
      case BLOCKED_ON -> JdkMonitorPass.blocks(body, false, false);
      case THREAD_INTERRUPTED -> filter(body, ThreadHooks.class, "interrupted", null);
      case THREAD_IS_INTERRUPTED -> filter(body, ThreadHooks.class, "isInterrupted", THREAD);
      case THREAD_IS_ALIVE -> filter(body, ThreadHooks.class, "isAlive", THREAD);
      case THREAD_GET_STATE, THREAD_STATE -> filter(body, ThreadHooks.class, "state", THREAD);
      case THREAD_NUMBER -> filter(body, ThreadHooks.class, "number", null);
      case THREAD_GET_ID, THREAD_ID -> {
        // From JDK 19 on, the one calls the other.
        if (body.opcode(body.previous(body.previous(body.code.length))) == GETFIELD) {
          filter(body, ThreadHooks.class, "id", THREAD);
        }
      }
      default -> throw new IllegalArgumentException("there is no patch for " + patch);
    }
  }

  /** The bean checks its arguments and asks the JVM. Each answer then passes through a hook. */
  private static void threadBean(Body body) {
    List<JdkName> questions =
        List.of(
            JdkName.BEAN_THREADS,
            JdkName.BEAN_INFO,
            JdkName.BEAN_DUMP,
            JdkName.BEAN_DEADLOCKS,
            JdkName.BEAN_COUNT,
            JdkName.BEAN_TIME);
    for (AbstractInsnNode insn : body.code) {
      for (JdkName question : questions) {
        if (insn instanceof MethodInsnNode call && question.is(call.name)) {
          Code before = new Code();
          Body.Arguments arguments = body.stash(call, before);
          body.before(call, arguments.restore(before));
          Type result = Type.getReturnType(call.desc);
          boolean isVoid = result.getSort() == Type.VOID;
          Code after = isVoid ? new Code().op(ACONST_NULL) : new Code().box(result);
          after
              .add(new LdcInsnNode(call.name))
              .push(arguments.types.length)
              .add(new TypeInsnNode(ANEWARRAY, Code.OBJECT));
          for (int i = 0; i < arguments.types.length; i++) {
            arguments.load(i, after.op(DUP).push(i)).box(arguments.types[i]).op(Opcodes.AASTORE);
          }
          after.hook(
              GroupHooks.class,
              "managed",
              "(" + Code.REF + "Ljava/lang/String;[" + Code.REF + ")" + Code.REF);
          body.after(call, isVoid ? after.op(POP) : after.unbox(result));
        }
      }
    }
  }

  /** Has the launcher call our main class, once it has checked the program's. */
  private static void launcher(Body body) {
    body.atStart(new Code().hook(WorldHooks.class, "loading", "()V"));

    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof MethodInsnNode validate && JdkName.VALIDATE_MAIN.is(validate.name)) {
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

    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof MethodInsnNode call && call.name.equals("forName")) {
        // JDK 17 would initialize the class at once, and that belongs in the run.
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
  static void filter(Body body, Class<?> hooks, String hook, @Nullable String self) {
    String result = Type.getReturnType(body.method.desc).getDescriptor();
    for (AbstractInsnNode insn : body.code) {
      if (Body.isReturn(insn)) {
        Code code = self == null ? new Code() : new Code().loadRef(0);
        body.before(
            insn, code.hook(hooks, hook, "(" + result + (self == null ? "" : self) + ")" + result));
      }
    }
  }

  /** Passes the results of calls through a hook. */
  static void afterCalls(Body body, String method, Class<?> hooks, String hook) {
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
