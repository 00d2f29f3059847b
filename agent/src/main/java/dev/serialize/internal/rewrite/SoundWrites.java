package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * Finds the writes to plain fields with which a race does no harm. It must see a method before any
 * pass.
 */
final class SoundWrites {
  private SoundWrites() {}

  /**
   * A small number that is computed when it is found to be 0, as a hash is; or an immutable object
   * that replaces another unseen.
   */
  static Set<AbstractInsnNode> of(Body body) {
    Set<AbstractInsnNode> sound = Collections.newSetFromMap(new IdentityHashMap<>());
    for (AbstractInsnNode insn : body.code) {
      if (insn instanceof FieldInsnNode write
          && (write.getOpcode() == PUTFIELD || write.getOpcode() == PUTSTATIC)
          && !body.method.name.startsWith("<")) {
        boolean immutable =
            write.desc.startsWith("L")
                && isImmutable(body.shapes, write.desc.substring(1, write.desc.length() - 1));
        boolean read = isRead(body, write);
        if (read
            ? (immutable || write.desc.equals("I")) && LazyFields.isGuarded(body.method, write)
            : immutable) {
          sound.add(write);
        }
      }
    }
    return sound;
  }

  private static boolean isRead(Body body, FieldInsnNode field) {
    for (AbstractInsnNode insn : body.code) {
      if (LazyFields.reads(insn, field)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isImmutable(Shapes shapes, String type) {
    if (Scope.isJdk(type)) {
      return JdkApi.isValue(type);
    }
    Shape shape = shapes.get(type);
    if (shape == null
        || (shape.access & ACC_ABSTRACT) != 0
        || !(Code.OBJECT.equals(shape.superName) || "java/lang/Record".equals(shape.superName))) {
      return false;
    }
    for (int access : shape.fields.values()) {
      if ((access & (ACC_STATIC | ACC_FINAL)) == 0) {
        return false;
      }
    }
    return true;
  }
}
