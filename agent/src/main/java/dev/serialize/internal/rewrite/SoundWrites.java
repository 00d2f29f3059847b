package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.LazyFields;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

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
                    && isImmutable(body.shapes, write.desc.substring(1, write.desc.length() - 1))
                || isFromImmutableFactory(body, write);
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

  private static boolean isFromImmutableFactory(Body body, FieldInsnNode write) {
    int source =
        write.desc.startsWith("Ljava/util/")
            ? Holders.origin(body, Arrays.asList(body.code).indexOf(write))
            : -1;
    JdkCall call =
        source >= 0 && body.code[source] instanceof MethodInsnNode
            ? body.callee(source).jdk()
            : null;
    return call != null && call.returnsImmutable();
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
      return JdkTypes.isImmutable(type);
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
