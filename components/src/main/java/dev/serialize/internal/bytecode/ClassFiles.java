package dev.serialize.internal.bytecode;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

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
      ClassNode node = new ClassNode();
      new ClassReader(in).accept(node, ClassReader.SKIP_FRAMES);
      return Optional.of(node);
    } catch (IOException | RuntimeException e) {
      throw new UsageException("cannot read the class file of " + Text.plain(name) + ": " + e, e);
    }
  }

  /** The class that a user names, who may write a nested one with dots. */
  public ClassNode named(String name) {
    String path = name.replace('.', '/');
    ClassNode node = find(path);
    while (node == null && path.contains("/")) {
      path = path.replaceFirst("/(?=[^/]*$)", "\\$");
      node = find(path);
    }
    if (node == null || !node.name.equals(path)) {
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
