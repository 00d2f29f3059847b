package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;

import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkCall;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Turns a method reference to the JDK, such as {@code latch::countDown}, into one to a new method
 * that makes the call, so that the other passes see it as they do any call.
 */
final class ReferencePass {
  private static final int FLAG_SERIALIZABLE = 1;

  private ReferencePass() {}

  static void apply(ClassNode owner, Shapes shapes, Scope scope) {
    List<MethodNode> added = new ArrayList<>();
    for (MethodNode method : owner.methods) {
      int line = 0;
      for (AbstractInsnNode insn : method.instructions) {
        if (insn instanceof LineNumberNode number) {
          line = number.line;
        } else if (insn instanceof InvokeDynamicInsnNode dynamic
            && refersToJdk(dynamic, shapes, scope)) {
          if (isSerializable(dynamic)) {
            method.instructions.insertBefore(
                dynamic,
                new Code()
                    .push(Global.SERIALIZABLE_REFERENCES.ordinal())
                    .hook(CallHooks.class, "global", "(I)V")
                    .list);
            method.maxStack++;
            continue;
          }
          MethodNode caller = caller(dynamic, Traces.REFERENCE + added.size(), line);
          added.add(caller);
          requireNonNull(shapes.get(owner.name))
              .references
              .put(caller.name, (Handle) dynamic.bsmArgs[1]);
          dynamic.bsmArgs = dynamic.bsmArgs.clone();
          dynamic.bsmArgs[1] =
              new Handle(
                  H_INVOKESTATIC,
                  owner.name,
                  caller.name,
                  caller.desc,
                  (owner.access & ACC_INTERFACE) != 0);
        }
      }
    }
    owner.methods.addAll(added);
  }

  /** Such a reference must keep its method, which the class checks when it reads one back. */
  private static boolean isSerializable(InvokeDynamicInsnNode dynamic) {
    return dynamic.bsmArgs.length > 3 && ((Integer) dynamic.bsmArgs[3] & FLAG_SERIALIZABLE) != 0;
  }

  private static boolean refersToJdk(InvokeDynamicInsnNode dynamic, Shapes shapes, Scope scope) {
    Object[] arguments = dynamic.bsmArgs;
    if (!dynamic.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
        || !(arguments[1] instanceof Handle target)) {
      return false;
    }
    if (target.getTag() == H_INVOKESPECIAL || target.getTag() == H_NEWINVOKESPECIAL) {
      return false;
    }
    Callee callee = Callee.of(shapes, scope, target.getOwner(), target.getName(), target.getDesc());
    return callee.jdk() != null
        && (CallPass.hooks(callee.jdk()) || callee.change() != JdkCall.Change.NONE);
  }

  private static MethodNode caller(InvokeDynamicInsnNode dynamic, String name, int line) {
    Handle target = (Handle) dynamic.bsmArgs[1];
    List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
    if (target.getTag() != H_INVOKESTATIC) {
      // A captured receiver must have exactly the type of the parameter that takes it.
      Type[] captured = Type.getArgumentTypes(dynamic.desc);
      parameters.add(0, captured.length > 0 ? captured[0] : Type.getObjectType(target.getOwner()));
    }
    Type result = Type.getReturnType(target.getDesc());
    MethodNode caller =
        new MethodNode(
            ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC,
            name,
            Type.getMethodDescriptor(result, parameters.toArray(new Type[0])),
            null,
            null);
    LabelNode start = new LabelNode();
    Code code = new Code().add(start).add(new LineNumberNode(line, start));
    for (Type parameter : parameters) {
      code.load(parameter, caller.maxLocals);
      caller.maxLocals += parameter.getSize();
    }
    int opcode =
        target.getTag() == H_INVOKESTATIC
            ? INVOKESTATIC
            : target.getTag() == H_INVOKEINTERFACE ? INVOKEINTERFACE : INVOKEVIRTUAL;
    code.add(
        new MethodInsnNode(
            opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface()));
    caller.instructions = code.op(result.getOpcode(IRETURN)).list;
    return caller;
  }
}
