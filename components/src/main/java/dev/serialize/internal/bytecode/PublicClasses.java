package dev.serialize.internal.bytecode;

import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** Finds the classes on a class path that are worth a check. */
public final class PublicClasses {
  private static final int NOT_CONCRETE =
      Opcodes.ACC_ABSTRACT | Opcodes.ACC_INTERFACE | Opcodes.ACC_ENUM | Opcodes.ACC_SYNTHETIC;

  private PublicClasses() {}

  /** Those that are public, concrete and no exceptions. In the pattern, {@code *} is any text. */
  public static List<String> matching(String pattern, UserClassPath classPath) throws IOException {
    Set<String> paths = new TreeSet<>();
    for (File entry : classPath.entries()) {
      if (entry.isDirectory()) {
        try (Stream<Path> files = Files.walk(entry.toPath())) {
          files.forEach(
              file ->
                  paths.add(
                      entry.toPath().relativize(file).toString().replace(File.separatorChar, '/')));
        }
      } else if (entry.isFile()) {
        try (JarFile jar = new JarFile(entry)) {
          jar.stream().map(JarEntry::getName).forEach(paths::add);
        } catch (java.util.zip.ZipException e) {
          throw new UsageException(Text.plain(entry + " is no jar: " + e.getMessage()), e);
        }
      }
    }
    ClassFiles files = new ClassFiles(classPath.loader());
    return paths.stream()
        .filter(path -> path.endsWith(".class") && !path.contains("-"))
        .map(path -> path.substring(0, path.length() - ".class".length()))
        .filter(name -> Scope.matchesAny(name, List.of(pattern)) && isSubject(name, files))
        .map(name -> name.replace('/', '.'))
        .toList();
  }

  private static boolean isSubject(String name, ClassFiles files) {
    ClassNode type;
    try {
      type = files.find(name);
      if (files.hierarchy(name).stream()
          .anyMatch(parent -> parent.name.equals("java/lang/Throwable"))) {
        return false;
      }
    } catch (UsageException unreadable) {
      return true; // The table will say what is wrong with it.
    }
    return type != null
        && type.name.equals(name)
        && (type.access & (Opcodes.ACC_PUBLIC | NOT_CONCRETE)) == Opcodes.ACC_PUBLIC
        && type.innerClasses.stream()
            .noneMatch(
                inner ->
                    inner.name.equals(name)
                        && (inner.access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC))
                            != (Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC));
  }
}
