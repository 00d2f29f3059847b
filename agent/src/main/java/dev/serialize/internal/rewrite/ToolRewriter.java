package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ASM9;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Leaves a class of a tool as it is, except that hooks stand aside while it initializes. That
 * happens once in a JVM, under the JVM's own lock, and must neither block in a run nor be unwound.
 */
final class ToolRewriter {
  private ToolRewriter() {}

  /** Returns null if the class has no initializer. */
  static byte @Nullable [] rewrite(byte[] classFile, ClassLoader loader, Scope scope) {
    ClassReader reader = new ClassReader(classFile);
    ClassNode header = new ClassNode();
    reader.accept(header, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    if (header.methods.stream().noneMatch(method -> method.name.equals("<clinit>"))) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor out = super.visitMethod(access, name, descriptor, signature, exceptions);
            if (!name.equals("<clinit>")) {
              return out;
            }
            return new MethodNode(ASM9, access, name, descriptor, signature, exceptions) {
              @Override
              public void visitEnd() {
                JdkPatches.quiet(
                    new Body(
                        header,
                        this,
                        Shapes.of(loader, scope),
                        scope,
                        new Sites(header.name, classFile),
                        false));
                OldCode.makeRoom(this);
                accept(out);
              }
            };
          }
        },
        OldCode.readerFlags(reader));
    return writer.toByteArray();
  }
}
