package dev.serialize.internal.rewrite;

import dev.serialize.internal.bridge.Gate;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;

/**
 * Has each method that comes from a changed source file set {@link Gate#hasRunChange}. This follows
 * all other rewriting, so the write has no hook and the schedules stay the same.
 */
public final class ChangedClasses implements ClassFileTransformer {
  private final List<String> sources;

  private ChangedClasses(List<String> sources) {
    this.sources = sources;
  }

  /** Takes the paths of the files, with slashes. */
  public static void install(Instrumentation instrumentation, List<String> sources) {
    instrumentation.addTransformer(
        new ChangedClasses(sources.stream().map(path -> "/" + path).toList()), true);
  }

  /** Whether such a method has run since the last call. */
  public static boolean haveRun() {
    boolean has = Gate.hasRunChange;
    Gate.hasRunChange = false;
    return has;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (loader == null || name == null || name.startsWith("dev/serialize/internal/")) {
      return null;
    }
    ClassReader reader = new ClassReader(classFile);
    ClassNode type = new ClassNode();
    reader.accept(type, ClassReader.SKIP_CODE);
    if (!isChanged(type)) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(new Marker(writer), 0);
    return writer.toByteArray();
  }

  /** Only Java ties a file's folder to its package. Inlined code is named in the source map. */
  private boolean isChanged(ClassNode type) {
    int slash = type.name.lastIndexOf('/') + 1;
    String file =
        type.sourceFile != null
            ? type.sourceFile
            : type.name.substring(slash).replaceFirst("\\$.*", "") + ".java";
    String ending = "/" + (file.endsWith(".java") ? type.name.substring(0, slash) : "") + file;
    for (String path : sources) {
      String inMap = " " + path.substring(path.lastIndexOf('/') + 1) + "\n";
      if (path.endsWith(ending) || type.sourceDebug != null && type.sourceDebug.contains(inMap)) {
        return true;
      }
    }
    return false;
  }

  private static final class Marker extends ClassVisitor {
    Marker(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      return new MethodVisitor(
          api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
        @Override
        public void visitCode() {
          super.visitCode();
          visitInsn(Opcodes.ICONST_1);
          visitFieldInsn(Opcodes.PUTSTATIC, Type.getInternalName(Gate.class), "hasRunChange", "Z");
        }
      };
    }
  }
}
