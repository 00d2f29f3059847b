package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;

import dev.serialize.internal.bridge.FileHooks;
import dev.serialize.internal.jdk.JdkName;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/** The patches that tell a run which files and sockets it opens, and when it changes a file. */
final class FilePatches {
  private FilePatches() {}

  static void apply(Body body, JdkName patch) {
    switch (patch) {
      case READ_FILE, WRITE_FILE -> {
        FieldInsnNode path =
            new FieldInsnNode(
                GETFIELD, body.owner.name, JdkName.FILE_PATH.member(), "Ljava/lang/String;");
        if (!body.is(ACC_STATIC)) {
          body.atStart(
              new Code()
                  .loadRef(0)
                  .add(path)
                  .push(patch == JdkName.WRITE_FILE ? 1 : 0)
                  .hook(FileHooks.class, "used", "(Ljava/lang/String;Z)V"));
        }
        if (patch == JdkName.READ_FILE) {
          afterRead(body);
        }
      }
      case FILE_MODIFIED ->
          JdkPatches.filter(body, FileHooks.class, "lastModified", "Ljava/io/File;");
      default -> {
        for (AbstractInsnNode insn : body.code) {
          if (Body.isReturn(insn)) {
            body.before(insn, atReturn(body, patch, insn.getOpcode() == ARETURN));
          }
        }
      }
    }
  }

  /** Shows a hook what a method has read: one byte, or bytes in an array or a buffer. */
  static void afterRead(Body body) {
    String descriptor = body.method.desc;
    if (!descriptor.matches("\\((\\[B(II)?|Ljava/nio/ByteBuffer;)?\\)I")) {
      return;
    }
    for (AbstractInsnNode insn : body.code) {
      if (Body.isReturn(insn)) {
        Code code = new Code().loadRef(0);
        code = descriptor.equals("()I") ? code.op(Opcodes.ACONST_NULL) : code.loadRef(1);
        code = descriptor.contains("II") ? code.load(Type.INT_TYPE, 2) : code.push(0);
        body.before(insn, code.hook(FileHooks.class, "read", "(I" + Code.REF + Code.REF + "I)I"));
      }
    }
  }

  private static Code atReturn(Body body, JdkName patch, boolean returnsObject) {
    if (patch == JdkName.OPEN_FILE || patch == JdkName.OPEN_CHANNEL) {
      return JdkPatches.pass(0, FileHooks.class, "opened");
    }
    if (patch == JdkName.CHANGE_FOLDER) {
      // The two lowest bits of the flags of open() say whether it is for writing.
      return (body.method.name.equals("open")
              ? new Code().load(Type.INT_TYPE, 1).push(3).op(Opcodes.IAND)
              : new Code().push(1))
          .hook(FileHooks.class, "changedFolder", "(I)V");
    }
    String hook = patch == JdkName.MAKE_FILE ? "made" : "attributes";
    if (returnsObject) {
      return new Code().op(DUP).hook(FileHooks.class, hook, "(" + Code.REF + ")V");
    }
    // The file itself, which says whether it was made.
    return body.is(ACC_STATIC)
        ? new Code()
        : new Code().op(DUP).loadRef(0).hook(FileHooks.class, "madeIf", "(ZLjava/io/File;)V");
  }
}
