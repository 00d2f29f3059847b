package dev.serialize.internal.bytecode;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** The class files that a loader finds. */
public final class ClassFiles {
  private final ClassLoader loader;
  private final Map<String, Optional<ClassNode>> read = new HashMap<>();

  public ClassFiles(ClassLoader loader) {
    this.loader = loader;
  }

  /** Takes an internal or a binary name. Returns null if there is no such file. */
  public @Nullable ClassNode find(String name) {
    return read.computeIfAbsent(name.replace('.', '/'), this::parse).orElse(null);
  }

  private Optional<ClassNode> parse(String name) {
    try (InputStream in = loader.getResourceAsStream(name + ".class")) {
      if (in == null) {
        return Optional.empty();
      }
      ClassNode node = new WithoutSubroutines();
      new ClassReader(in).accept(node, ClassReader.SKIP_FRAMES);
      return Optional.of(node);
    } catch (IOException | RuntimeException e) {
      throw new UsageException("cannot read the class file of " + Text.plain(name) + ": " + e, e);
    }
  }

  /** Each call of a subroutine gets its own copy, as it may be made with other locks held. */
  private static final class WithoutSubroutines extends ClassNode {
    WithoutSubroutines() {
      super(Opcodes.ASM9);
    }

    @Override
    public MethodVisitor visitMethod(
        int flags, String method, String descriptor, String generic, String[] exceptions) {
      MethodNode inlined =
          new JSRInlinerAdapter(null, flags, method, descriptor, generic, exceptions);
      methods.add(inlined);
      return inlined;
    }
  }

  /** As {@link #find}, for a name in which a nested class may follow a dot. */
  public @Nullable ClassNode findNested(String name) {
    String path = name.replace('.', '/');
    ClassNode node = find(path);
    while (node == null && path.contains("/")) {
      path = path.replaceFirst("/(?=[^/]*$)", "\\$");
      node = find(path);
    }
    return node;
  }

  /** The class that a user names, who may write a nested one with dots. */
  public ClassNode named(String name) {
    ClassNode node = findNested(name);
    if (node == null || !node.name.replaceAll("[/$]", ".").equals(name.replaceAll("[/$]", "."))) {
      throw new UsageException(
          "no class "
              + Text.plain(name)
              + " on the class path"
              + (node == null
                  ? ""
                  : "; that file holds " + Text.plain(node.name.replace('/', '.'))));
    }
    return node;
  }

  /** The instructions of a method; none if its class file cannot be found. */
  public List<AbstractInsnNode> code(Method method) {
    return Stream.ofNullable(find(method.getDeclaringClass().getName()))
        .flatMap(owner -> owner.methods.stream())
        .filter(
            node ->
                node.name.equals(method.getName())
                    && node.desc.equals(Type.getMethodDescriptor(method)))
        .flatMap(node -> Stream.of(node.instructions.toArray()))
        .toList();
  }

  /** The class and those of its superclasses that have a file, nearest first. */
  public List<ClassNode> hierarchy(String name) {
    List<ClassNode> chain = new ArrayList<>();
    ClassNode node = find(name);
    while (node != null && node.superName != null && !chain.contains(node)) {
      chain.add(node);
      node = find(node.superName);
    }
    return chain;
  }
}
