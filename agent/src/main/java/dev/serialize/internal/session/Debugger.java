package dev.serialize.internal.session;

import dev.serialize.internal.bridge.DebugHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.rewrite.DebugPass;
import dev.serialize.internal.rewrite.Transformer;
import dev.serialize.internal.terminal.Commands;
import java.lang.StackWalker.StackFrame;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Keeps the methods that a debugger calls, as an IDE does to show a variable, out of the schedule.
 * Such a call runs on the thread that has stopped, on top of a frame that is not calling it.
 */
final class Debugger implements ClassFileTransformer {
  /** No debugger can stop a thread and call a method in less time. */
  private static final long PAUSE_NANOS = 50_000;

  private final StackWalker walker =
      StackWalker.getInstance(
          Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES));

  /** The latest class of each name, other than ours and the JDK's. */
  private final Map<String, Calls> classes = new ConcurrentHashMap<>();

  private long latestHook = System.nanoTime();
  private boolean wasInCall;

  private Debugger() {}

  static boolean isPresent() {
    for (String option : Internals.jvmOptions()) {
      if (Commands.startsDebugger(option)) {
        return true;
      }
    }
    return false;
  }

  /** Must come after the agent's transformer is installed, whose work this one is to see. */
  static void welcome(Instrumentation instrumentation) {
    if (!isPresent() || Traces.raw) {
      return;
    }
    Debugger debugger = new Debugger();
    // A hook must never be the first to need a class.
    debugger.walker.walk(debugger::hasStrayCall);
    DebugHooks.isInCall = debugger::isInCall;
    Class<?>[] loaded = ours(instrumentation);
    instrumentation.addTransformer(debugger, true);
    try {
      instrumentation.retransformClasses(loaded);
    } catch (UnmodifiableClassException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Class<?>[] ours(Instrumentation instrumentation) {
    return Arrays.stream(instrumentation.getAllLoadedClasses())
        .filter(type -> !type.isHidden() && Transformer.isOurs(type.getName().replace('.', '/')))
        .toArray(Class<?>[]::new);
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (name == null || !Transformer.isOurs(name) && JdkTypes.isJdk(module, loader)) {
      return null;
    }
    Gate.beginQuiet();
    try {
      byte[] rewritten = DebugPass.rewrite(name, classFile);
      if (redefined != null) {
        // A frame may now be of either version.
        classes.remove(name.replace('/', '.'));
      } else if (loader != null && !Transformer.isOurs(name)) {
        classes.put(name.replace('/', '.'), new Calls(loader, rewritten));
      }
      return rewritten;
    } finally {
      Gate.endQuiet();
    }
  }

  /** Every hook asks, so the stack is read only after a pause, and until the call has ended. */
  private boolean isInCall() {
    if (Gate.depth > 0) {
      return false;
    }
    if (wasInCall || System.nanoTime() - latestHook > PAUSE_NANOS) {
      Gate.depth++;
      try {
        wasInCall = walker.walk(this::hasStrayCall);
      } catch (StackOverflowError | OutOfMemoryError e) {
        // The program is to meet this in its own code.
      } finally {
        Gate.depth--;
      }
    }
    latestHook = System.nanoTime();
    return wasInCall;
  }

  private boolean hasStrayCall(Stream<StackFrame> stack) {
    List<StackFrame> frames = stack.toList();
    for (int i = 1; i < frames.size(); i++) {
      StackFrame caller = frames.get(i);
      StackFrame callee = frames.get(i - 1);
      Calls calls = classes.get(caller.getClassName());
      if (calls != null
          && calls.loader == caller.getDeclaringClass().getClassLoader()
          && !caller.isNativeMethod()
          && !mayBeCalledByJvm(callee)
          && !calls.has(
              caller.getMethodName(), caller.getByteCodeIndex(), callee.getMethodName())) {
        return true;
      }
    }
    return false;
  }

  /** The JVM loads, links and initializes classes and makes exceptions at any instruction. */
  private static boolean mayBeCalledByJvm(StackFrame frame) {
    Class<?> type = frame.getDeclaringClass();
    return Stream.of("java.lang.invoke.", "jdk.internal.", "sun.")
            .anyMatch(type.getName()::startsWith)
        || ClassLoader.class.isAssignableFrom(type)
        || frame.getMethodName().equals("<clinit>")
        || frame.getMethodName().equals("<init>") && Throwable.class.isAssignableFrom(type);
  }

  /** The calls in a class file. They are read when first needed. */
  private static final class Calls extends ClassReader {
    private final ClassLoader loader;
    private final Set<String> calls = new HashSet<>();
    private boolean isRead;
    private int offset;

    Calls(ClassLoader loader, byte[] classFile) {
      super(classFile);
      this.loader = loader;
    }

    @Override
    protected void readBytecodeInstructionOffset(int next) {
      offset = next;
    }

    boolean has(String caller, int at, String callee) {
      if (!isRead) {
        accept(new Reading(), SKIP_DEBUG | SKIP_FRAMES);
        isRead = true;
      }
      return calls.contains(caller + ";" + at + ";" + callee);
    }

    private final class Reading extends ClassVisitor {
      Reading() {
        super(Opcodes.ASM9);
      }

      @Override
      public MethodVisitor visitMethod(
          int access, String caller, String descriptor, String signature, String[] exceptions) {
        return new MethodVisitor(Opcodes.ASM9) {
          @Override
          public void visitMethodInsn(
              int opcode, String owner, String callee, String parameters, boolean isInterface) {
            calls.add(caller + ";" + offset + ";" + callee);
          }
        };
      }
    }
  }
}
