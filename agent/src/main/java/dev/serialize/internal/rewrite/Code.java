package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.V1_5;

import dev.serialize.internal.bridge.LoopHooks;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A few instructions to insert, built fluently. */
final class Code {
  static final String OBJECT = "java/lang/Object";
  static final String THREAD = "java/lang/Thread";

  /** The descriptor of {@code Object}. */
  static final String REF = "Ljava/lang/Object;";

  final InsnList list = new InsnList();

  Code add(AbstractInsnNode insn) {
    list.add(insn);
    return this;
  }

  Code op(int opcode) {
    return add(new InsnNode(opcode));
  }

  Code push(int value) {
    return add(value == (short) value ? new IntInsnNode(SIPUSH, value) : new LdcInsnNode(value));
  }

  Code load(Type type, int slot) {
    return add(new VarInsnNode(type.getOpcode(ILOAD), slot));
  }

  Code store(Type type, int slot) {
    return add(new VarInsnNode(type.getOpcode(ISTORE), slot));
  }

  Code loadRef(int slot) {
    return add(new VarInsnNode(ALOAD, slot));
  }

  Code storeRef(int slot) {
    return add(new VarInsnNode(ASTORE, slot));
  }

  /** Calls a static method of the bridge. */
  Code hook(Class<?> owner, String name, String descriptor) {
    return add(new MethodInsnNode(INVOKESTATIC, Type.getInternalName(owner), name, descriptor));
  }

  /** Notes that the thread has written something. */
  Code changed() {
    return op(ICONST_1)
        .add(new FieldInsnNode(PUTSTATIC, Type.getInternalName(LoopHooks.class), "changed", "Z"));
  }

  /** Notes that the thread is on its way into a loop. */
  Code entering() {
    return op(ICONST_1)
        .add(new FieldInsnNode(PUTSTATIC, Type.getInternalName(LoopHooks.class), "entering", "Z"));
  }

  /** Pushes a class, in a way that class files from before Java 5 allow too. */
  Code pushClass(ClassNode owner) {
    if ((owner.version & 0xffff) >= V1_5) {
      return add(new LdcInsnNode(Type.getObjectType(owner.name)));
    }
    return push(0)
        .add(new TypeInsnNode(ANEWARRAY, owner.name))
        .add(new MethodInsnNode(INVOKEVIRTUAL, OBJECT, "getClass", "()Ljava/lang/Class;"))
        .add(
            new MethodInsnNode(
                INVOKEVIRTUAL, "java/lang/Class", "getComponentType", "()Ljava/lang/Class;"));
  }

  Code box(Type type) {
    String box = boxOf(type);
    return box == null
        ? this
        : add(new MethodInsnNode(INVOKESTATIC, box, "valueOf", "(" + type + ")L" + box + ";"));
  }

  /** Turns an object into a value of the type. */
  Code unbox(Type type) {
    String box = boxOf(type);
    add(new TypeInsnNode(CHECKCAST, box == null ? type.getInternalName() : box));
    return box == null
        ? this
        : add(new MethodInsnNode(INVOKEVIRTUAL, box, type.getClassName() + "Value", "()" + type));
  }

  private static @Nullable String boxOf(Type type) {
    if (type.getSort() >= Type.ARRAY) {
      return null;
    }
    String name = type.getClassName();
    return "java/lang/"
        + switch (name) {
          case "int" -> "Integer";
          case "char" -> "Character";
          default -> Character.toUpperCase(name.charAt(0)) + name.substring(1);
        };
  }
}
