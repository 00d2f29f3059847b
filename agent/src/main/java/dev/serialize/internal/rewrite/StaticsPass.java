package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.FCONST_0;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V1_7;
import static org.objectweb.asm.Opcodes.V1_8;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.Jumps;
import java.util.ArrayList;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Takes class initialization away from the JVM. The initializer becomes an ordinary method, another
 * clears the static fields, and each use that would trigger it gets a guard. So a run can begin
 * with fresh statics in classes that stay loaded, and a thread that waits for an initializer waits
 * in the model.
 */
final class StaticsPass {
  private StaticsPass() {}

  /** Moves the initializer. Returns false if this class's must stay, and so runs only once. */
  static boolean moveInitializer(ClassNode owner, Shape shape) {
    MethodNode initializer = null;
    for (MethodNode method : owner.methods) {
      if (method.name.equals("<clinit>")) {
        initializer = method;
      }
    }
    if (initializer == null) {
      initializer = new MethodNode(0, "", "()V", null, null);
      initializer.instructions.add(new InsnNode(RETURN));
      owner.methods.add(initializer);
    }
    if (shape.isInterface() && (owner.version & 0xffff) < V1_8) {
      if (!allowStaticMethod(owner, initializer)) {
        return false;
      }
    }
    initializer.name = Traces.INITIALIZER;
    initializer.access = ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC;
    return true;
  }

  /** Interfaces have static methods from Java 8 on, whose verifier needs frames at branches. */
  private static boolean allowStaticMethod(ClassNode owner, MethodNode initializer) {
    boolean branches = !initializer.tryCatchBlocks.isEmpty();
    for (AbstractInsnNode insn : initializer.instructions) {
      branches |= !Jumps.targets(insn).isEmpty();
    }
    if (branches && (owner.version & 0xffff) < V1_7) {
      return false;
    }
    owner.version = V1_8;
    owner.access = (owner.access | ACC_ABSTRACT) & ~ACC_SUPER;
    return true;
  }

  /** Comes after all other passes, which are not to see these additions. */
  static void finish(ClassNode owner, Shape shape, int number) {
    Code clear = new Code();
    for (FieldNode field : owner.fields) {
      if (!shape.isInterface() && shape.variables.containsKey(field.name)) {
        field.access &= ~ACC_FINAL;
        clear.add(
            field.value != null ? new LdcInsnNode(field.value) : new InsnNode(zero(field.desc)));
        clear.add(new FieldInsnNode(PUTSTATIC, owner.name, field.name, field.desc));
      }
    }
    if (clear.list.size() > 0) {
      MethodNode method =
          new MethodNode(ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC, Traces.CLEAR, "()V", null, null);
      method.instructions = clear.op(RETURN).list;
      owner.methods.add(method);
    }
    MethodNode stub = new MethodNode(ACC_STATIC, "<clinit>", "()V", null, null);
    stub.instructions =
        new Code().push(number).hook(InitHooks.class, "linked", "(I)V").op(RETURN).list;
    owner.methods.add(stub);
  }

  private static int zero(String descriptor) {
    return switch (descriptor.charAt(0)) {
      case 'L', '[' -> ACONST_NULL;
      case 'J' -> LCONST_0;
      case 'F' -> FCONST_0;
      case 'D' -> DCONST_0;
      default -> ICONST_0;
    };
  }

  /** Guards the method's uses of other classes. */
  static void guardUses(Body body) {
    // These begin with a guard for their own class, or are its initializer.
    boolean ownIsReady = body.is(ACC_STATIC);
    for (int i = 0; i < body.code.length; i++) {
      AbstractInsnNode insn = body.code[i];
      if (insn instanceof TypeInsnNode type && type.getOpcode() == NEW) {
        // The constructor's guard would come after its arguments have been evaluated.
        guard(body, insn, type.desc, ownIsReady);
      } else if (insn instanceof FieldInsnNode field
          && (field.getOpcode() == GETSTATIC || field.getOpcode() == PUTSTATIC)
          && !Scope.isJdk(field.owner)
          && !Shape.isCoverage(field.name)) {
        Shape declarer = body.shapes.declarerOfField(field.owner, field.name);
        if (declarer == null || !declarer.isInterface()) {
          guard(body, insn, declarer == null ? field.owner : declarer.name, ownIsReady);
        } else if (body.shapes.needsGuard(declarer.name)
            && declarer.variables.containsKey(field.name)) {
          redirect(body, field, declarer);
        }
      } else if (insn instanceof MethodInsnNode call
          && call.getOpcode() == INVOKESTATIC
          && body.callee(i).isOutOfSight()) {
        guard(body, insn, call.owner, ownIsReady);
      } else if (insn instanceof InvokeDynamicInsnNode lambda
          && lambda.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")) {
        // A lambda's class initializes its interfaces as any other class does.
        for (String type :
            body.shapes.ancestry(Type.getReturnType(lambda.desc).getInternalName())) {
          Shape shape = body.scope.isProgram(type) ? body.shapes.get(type) : null;
          if (shape != null && shape.hasDefaultMethods) {
            guard(body, insn, type, ownIsReady);
          }
        }
      }
    }
  }

  /** Guards the method's own class, which covers calls by reflection and from the JDK. */
  static void guardEntry(Body body) {
    String name = body.method.name;
    boolean triggers =
        body.is(ACC_STATIC)
                && !name.equals("<clinit>")
                && !name.startsWith("serialize$")
                && !Shape.isCoverage(name)
            || name.equals("<init>");
    if (triggers && body.shapes.needsGuard(body.owner.name)) {
      body.atStart(
          new Code()
              .push(body.classNumber(body.owner.name))
              .hook(InitHooks.class, name.equals("<init>") ? "construct" : "ensure", "(I)V"));
    }
  }

  private static void guard(Body body, AbstractInsnNode use, String type, boolean ownIsReady) {
    if (!(ownIsReady && type.equals(body.owner.name)) && body.shapes.needsGuard(type)) {
      body.before(use, ensure(body, type));
    }
  }

  private static Code ensure(Body body, String type) {
    return new Code().push(body.classNumber(type)).hook(InitHooks.class, "ensure", "(I)V");
  }

  private static void redirect(Body body, FieldInsnNode field, Shape declarer) {
    Type type = Type.getType(field.desc);
    int number = body.classNumber(declarer.name);
    int index = new ArrayList<>(declarer.variables.keySet()).indexOf(field.name);
    if (field.getOpcode() == GETSTATIC) {
      body.replace(
          field,
          new Code()
              .push(number)
              .push(index)
              .hook(InitHooks.class, "constant", "(II)" + Code.REF)
              .unbox(type));
    } else if (body.method.name.equals(Traces.INITIALIZER)) {
      body.replace(
          field,
          new Code()
              .box(type)
              .push(number)
              .push(index)
              .hook(InitHooks.class, "define", "(" + Code.REF + "II)V"));
    }
  }

  /** Whether the method links a {@code switch} that would keep one run's enum constants. */
  static boolean cachesEnumConstants(Body body) {
    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof InvokeDynamicInsnNode dynamic
          && dynamic.bsm.getOwner().equals("java/lang/runtime/SwitchBootstraps")) {
        Type selector = Type.getArgumentTypes(dynamic.desc)[0];
        if (dynamic.name.equals("enumSwitch")
            && body.shapes.needsGuard(selector.getInternalName())) {
          return true;
        }
        for (Object label : dynamic.bsmArgs) {
          // A qualified constant is an EnumDesc, made from a ClassDesc, made from a name.
          if (label instanceof ConstantDynamic constant
              && constant.getBootstrapMethodArgumentCount() == 3
              && constant.getBootstrapMethodArgument(1) instanceof ConstantDynamic type
              && type.getBootstrapMethodArgument(1) instanceof String name
              && body.shapes.needsGuard(name.replace('.', '/'))) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
