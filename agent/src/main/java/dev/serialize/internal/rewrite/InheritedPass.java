package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.IRETURN;

import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.Nature;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A class may implement one of the program's interfaces by a method that it inherits from the JDK.
 * A call through that interface has no hook, so the class gets an override that calls the method. A
 * final method cannot be overridden, so there the calls that could reach it get the hook.
 */
final class InheritedPass {
  /** The classes that are made to be extended, and whose public methods are final. */
  private static final List<String> WITH_FINAL_METHODS =
      List.of(
          "atomic/AtomicReference",
          "atomic/AtomicInteger",
          "atomic/AtomicLong",
          "atomic/AtomicBoolean",
          "atomic/AtomicReferenceArray",
          "atomic/AtomicIntegerArray",
          "atomic/AtomicLongArray",
          "locks/AbstractQueuedSynchronizer");

  private InheritedPass() {}

  static List<MethodNode> overrides(ClassNode node, Shapes shapes, Limits limits) {
    List<MethodNode> added = new ArrayList<>(0);
    if (node.interfaces.isEmpty() || Code.OBJECT.equals(node.superName)) {
      return added;
    }
    Set<String> methods = new TreeSet<>();
    for (String type : shapes.ancestry(node.name)) {
      Shape shape = Scope.isJdk(type) ? null : shapes.get(type);
      if (shape != null && shape.isInterface()) {
        methods.addAll(shape.methods.keySet());
      }
    }
    for (String method : methods) {
      Shape declarer = shapes.get(node.name);
      while (declarer != null && !declarer.methods.containsKey(method)) {
        declarer = declarer.superName == null ? null : shapes.get(declarer.superName);
      }
      int access = declarer == null ? 0 : declarer.methods.getOrDefault(method, 0);
      String name = method.substring(0, method.indexOf('('));
      if (declarer == null
          || !Scope.isJdk(declarer.name)
          || (access & (ACC_PUBLIC | ACC_ABSTRACT | ACC_STATIC)) != ACC_PUBLIC
          || !needsHook(declarer.name, name)) {
        continue;
      }
      if ((access & ACC_FINAL) == 0) {
        added.add(override(node, name, method.substring(name.length())));
      } else if (finalMethod(shapes, name, method.substring(name.length())) == null) {
        limits.reduced(
            node.name.replace('/', '.')
                + "."
                + name
                + " is inherited from the JDK and final, so a call through an interface of the program is no switch point");
      }
    }
    return added;
  }

  /**
   * The final method of the JDK that a call through an interface of the program may reach, or null.
   */
  static @Nullable JdkCall finalMethod(Shapes shapes, String name, String descriptor) {
    String method = name + descriptor;
    for (String type : WITH_FINAL_METHODS) {
      Shape shape = shapes.get("java/util/concurrent/" + type);
      int access = shape == null ? 0 : shape.methods.getOrDefault(method, 0);
      if (shape != null && (access & ACC_PUBLIC) != 0 && (access & ACC_FINAL) != 0) {
        return JdkCall.of(shape.name, name, descriptor);
      }
    }
    return null;
  }

  private static boolean needsHook(String type, String method) {
    Nature nature = JdkTypes.of(type, method);
    return !nature.isPure()
        && nature != Nature.RUNS_TASKS
        && !JdkTypes.isThread(type)
        && !type.equals("java/lang/Throwable");
  }

  private static MethodNode override(ClassNode owner, String name, String descriptor) {
    MethodNode method =
        new MethodNode(ACC_PUBLIC | ACC_BRIDGE | ACC_SYNTHETIC, name, descriptor, null, null);
    Code code = new Code().loadRef(method.maxLocals++);
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      code.load(parameter, method.maxLocals);
      method.maxLocals += parameter.getSize();
    }
    code.add(new MethodInsnNode(INVOKESPECIAL, owner.superName, name, descriptor));
    method.instructions = code.op(Type.getReturnType(descriptor).getOpcode(IRETURN)).list;
    method.maxStack = method.maxLocals + 1;
    return method;
  }
}
