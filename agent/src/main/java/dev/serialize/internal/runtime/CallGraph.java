package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The program's methods that some threads could ever run, from their class files. A call may go to
 * any class of which they have, or could make, an object.
 */
final class CallGraph {
  private static final int MAX_METHODS = 2000;

  private static final ClassValue<ClassNode> CODE =
      new ClassValue<>() {
        @Override
        protected ClassNode computeValue(Class<?> type) {
          ClassNode node = new ClassNode();
          try (InputStream in =
              type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
            new ClassReader(requireNonNull(in)).accept(node, ClassReader.SKIP_FRAMES);
            return node;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  private final Run run;
  private final ReachedCode code;

  /** Takes what the static fields hold that the code uses. */
  private final Consumer<@Nullable Object> roots;

  /** The names and descriptors of the methods that are called. */
  private final Set<String> calls = new HashSet<>();

  /** The names of those that are called through one of the program's interfaces. */
  private final Set<String> callsOnOwnInterfaces = new HashSet<>();

  /** The program's classes of which there is, or could be made, an object in reach. */
  private final Set<Class<?>> types = new HashSet<>();

  private final Set<MethodNode> methods = new HashSet<>();

  /** The same for threads that have been started, whose {@code run} nobody will call again. */
  private final Set<Class<?>> started = new HashSet<>();

  CallGraph(Run run, ReachedCode code, Consumer<@Nullable Object> roots) {
    this.run = run;
    this.code = code;
    this.roots = roots;
  }

  static boolean isJdk(Class<?> type) {
    return type.isArray() || JdkTypes.isJdk(type);
  }

  /** Grows with everything that is found. */
  int size() {
    return code.reads.size()
        + code.jdkTypes.size()
        + calls.size()
        + callsOnOwnInterfaces.size()
        + types.size()
        + started.size()
        + methods.size();
  }

  void addFrame(StackWalker.StackFrame frame, boolean loopsOnly) throws ClassNotFoundException {
    Class<?> type = frame.getDeclaringClass();
    if (frame.getMethodName().startsWith(Traces.REFERENCE)) {
      addCall(type, Type.getInternalName(type), frame.getMethodName(), frame.getDescriptor());
    } else if (!isJdk(type)) {
      String name =
          frame.getMethodName().equals(Traces.INITIALIZER) ? "<clinit>" : frame.getMethodName();
      if (!loopsOnly) {
        addMethod(type, name + frame.getDescriptor());
      } else {
        addLoops(type, name + frame.getDescriptor(), frame.getLineNumber());
      }
    }
  }

  /** Adds each loop of the method that has an instruction of that line. */
  private void addLoops(Class<?> type, String method, int line) throws ClassNotFoundException {
    code.isUnbounded |= line < 0 || Shapes.ofDefined(type) == null;
    for (MethodNode node : CODE.get(type).methods) {
      AbstractInsnNode[] all =
          method.equals(node.name + node.desc)
              ? node.instructions.toArray()
              : new AbstractInsnNode[0];
      for (int end = 0; end < all.length; end++) {
        int head =
            all[end] instanceof JumpInsnNode jump ? node.instructions.indexOf(jump.label) : end;
        List<AbstractInsnNode> loop = Arrays.asList(all).subList(Math.min(head, end), end);
        for (AbstractInsnNode insn :
            loop.stream()
                    .anyMatch(each -> each instanceof LineNumberNode number && number.line == line)
                ? loop
                : List.<AbstractInsnNode>of()) {
          addInstruction(type, insn);
        }
      }
    }
  }

  /** Matches the calls with the classes. */
  void grow() throws Throwable {
    for (Class<?> type : Stream.concat(types.stream(), started.stream()).toList()) {
      if (type.isHidden()) {
        addLambda(type);
      }
      for (Method method : type.getMethods()) {
        if (callsOnOwnInterfaces.contains(method.getName()) && isJdk(method.getDeclaringClass())) {
          code.addCall(
              method.getDeclaringClass(), method.getName(), Type.getMethodDescriptor(method));
        }
      }
      for (String call : type.isHidden() ? List.<String>of() : List.copyOf(calls)) {
        if (types.contains(type) || !call.equals("run()V")) {
          addMethod(type, call);
        }
      }
    }
  }

  /** The JDK may call whatever method one of its own types declares. */
  void addType(Class<?> type, boolean isStartedThread) {
    if (!(isStartedThread ? started : types).add(type) || type.isHidden()) {
      return;
    }
    Deque<Class<?>> parents = new ArrayDeque<>(List.of(type));
    while (!parents.isEmpty()) {
      Class<?> parent = parents.remove();
      parents.addAll(List.of(parent.getInterfaces()));
      Optional.<Class<?>>ofNullable(parent.getSuperclass()).ifPresent(parents::add);
      for (Method method : isJdk(parent) ? parent.getDeclaredMethods() : new Method[0]) {
        if (!Modifier.isStatic(method.getModifiers())) {
          calls.add(method.getName() + Type.getMethodDescriptor(method));
        }
      }
    }
  }

  /** A lambda has no class file, but its constant pool names the method that it calls. */
  private void addLambda(Class<?> type) throws Throwable {
    Object pool = JdkAccess.method(JdkName.CONSTANT_POOL).invoke(type);
    MethodHandle memberAt = JdkAccess.method(JdkName.POOL_MEMBER);
    for (int i = (int) JdkAccess.method(JdkName.POOL_SIZE).invoke(pool) - 1; i > 0; i--) {
      String[] member;
      try {
        member = (String[]) memberAt.invoke(pool, i);
      } catch (IllegalArgumentException noMember) {
        continue;
      }
      if (member[2].startsWith("(")) {

        addCall(type, member[0], member[1], member[2]);
      }
    }
  }

  /** Adds the methods of that name which the class declares or inherits. */
  private void addMethod(Class<?> type, String method) throws ClassNotFoundException {
    if (isJdk(type) || code.isUnbounded) {
      return;
    }
    code.isUnbounded |= Shapes.ofDefined(type) == null || methods.size() > MAX_METHODS;
    for (MethodNode node : CODE.get(type).methods) {
      if (method.equals(node.name + node.desc)) {
        code.isUnbounded |= (node.access & Opcodes.ACC_NATIVE) != 0;
        if (methods.add(node)) {
          for (AbstractInsnNode insn : node.instructions.toArray()) {
            addInstruction(type, insn);
          }
        }
        return;
      }
    }
    for (Class<?> parent : type.getInterfaces()) {
      addMethod(parent, method);
    }
    if (type.getSuperclass() != null) {
      addMethod(type.getSuperclass(), method);
    }
  }

  private void addInstruction(Class<?> from, AbstractInsnNode insn) throws ClassNotFoundException {
    if (insn instanceof MethodInsnNode call) {
      addCall(from, call.owner, call.name, call.desc);
    } else if (insn instanceof InvokeDynamicInsnNode dynamic) {
      for (Object argument : dynamic.bsmArgs) {
        if (argument instanceof Handle handle && handle.getDesc().startsWith("(")) {
          addCall(from, handle.getOwner(), handle.getName(), handle.getDesc());
        } else if (argument instanceof Handle getter) {
          code.reads.add(getter.getName());
        }
      }
    } else if (insn instanceof FieldInsnNode field) {
      int opcode = field.getOpcode();
      (opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC ? code.reads : code.writes)
          .add(field.name);
      if (opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC) {
        addStatic(use(from, field.owner), field.name, field.desc);
      }
    } else {
      code.mutates |= insn.getOpcode() >= Opcodes.IASTORE && insn.getOpcode() <= Opcodes.SASTORE;
    }
  }

  private void addStatic(Class<?> type, String name, String descriptor) {
    Shape shape = Shapes.ofDefined(type);
    if (type == System.class) {
      // A test may have put a stream of its own there.
      roots.accept(System.out);
      roots.accept(System.err);
    } else if (shape != null && shape.variables.containsKey(name)) {
      Heap.Slot slot = Heap.staticSlot(type, name, descriptor);
      roots.accept(slot.isReference() ? slot.of(type) : null);
    } else if (shape != null) {
      Stream.concat(Stream.of(type.getInterfaces()), Stream.ofNullable(type.getSuperclass()))
          .forEach(parent -> addStatic(parent, name, descriptor));
    }
  }

  /** Finds a class, and adds the initializers that its use may yet run. */
  private Class<?> use(Class<?> from, String name) throws ClassNotFoundException {
    Class<?> type = Class.forName(name.replace('/', '.'), false, from.getClassLoader());
    for (Class<?> c = type;
        c != null && !isJdk(c) && !run.initialized.contains(c);
        c = c.getSuperclass()) {
      if (CODE.get(c).methods.stream().anyMatch(method -> method.name.equals("<clinit>"))) {
        addMethod(c, "<clinit>()V");
      }
    }
    // The JDK hands out an enum's constants with no use of their fields.
    Shape shape = type.isEnum() ? Shapes.ofDefined(type) : null;
    if (shape != null) {
      shape.variables.forEach((field, descriptor) -> addStatic(type, field, descriptor));
    }
    return type;
  }

  private void addCall(Class<?> from, String owner, String name, String descriptor)
      throws ClassNotFoundException {
    Class<?> type = owner.startsWith("[") ? Object.class : use(from, owner);
    if (name.startsWith(Traces.REFERENCE)) {
      Handle target = requireNonNull(requireNonNull(Shapes.ofDefined(type)).references.get(name));
      addCall(type, target.getOwner(), target.getName(), target.getDesc());
      return;
    }
    if (!name.equals("<init>")) {
      calls.add(name + descriptor);
    }
    if (name.equals("<init>") && !isJdk(type)) {
      addType(type, false);
    }
    addMethod(type, name + descriptor);
    if (type.isInterface() && !isJdk(type)) {
      callsOnOwnInterfaces.add(name);
    }
    addJdkCall(type, name, descriptor);
  }

  /** The program's type may have the method from the JDK. */
  private void addJdkCall(Class<?> type, String name, String descriptor) {
    for (Method method : isJdk(type) ? new Method[0] : type.getMethods()) {
      if (method.getName().equals(name) && isJdk(method.getDeclaringClass())) {
        code.addCall(method.getDeclaringClass(), name, Type.getMethodDescriptor(method));
      }
    }
    // A protected method is not among those.
    Class<?> parent = type;
    while (parent != null && !isJdk(parent)) {
      parent = parent.getSuperclass();
    }
    if (parent != null && (parent != Object.class || parent == type)) {
      code.addCall(parent, name, descriptor);
    }
  }
}
