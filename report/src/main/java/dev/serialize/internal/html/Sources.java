package dev.serialize.internal.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serialize.internal.model.Site;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the source files of a program, where people usually keep them. */
public final class Sources {
  private static final int MAX_BYTES = 2 << 20;
  private static final int MAX_DEPTH = 12;
  private static final int MAX_FILES_SEARCHED = 20_000;

  /** How far above a folder of classes its project may be, as from build/classes/java/main. */
  private static final int MAX_ASCENT = 4;

  private static final List<String> LAYOUTS = List.of("", "src", "src/main/java", "src/test/java");

  private final List<Path> given = new ArrayList<>();
  private final List<Path> roots = new ArrayList<>();
  private final List<Path> archives = new ArrayList<>();
  private @Nullable List<Path> nearby;

  /** Takes what follows {@code java}; the class path is this JVM's. */
  public Sources(List<String> command) {
    List<String> entries = new ArrayList<>(command);
    entries.addAll(
        List.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1)));
    for (String entry : entries) {
      try {
        add(entry, command.contains(entry) && entry.endsWith(".java"));
      } catch (InvalidPathException noPath) {
        // An argument of some other kind.
      }
    }
  }

  private void add(String entry, boolean isSource) {
    Path path = Path.of(entry).toAbsolutePath().normalize();
    if (isSource) {
      given.add(path);
    } else if (entry.endsWith(".jar")) {
      archives.add(Path.of(entry.substring(0, entry.length() - 4) + "-sources.jar"));
    }
    Path folder = Files.exists(path) ? path : null;
    for (int i = 0; i <= MAX_ASCENT && folder != null; i++, folder = folder.getParent()) {
      LAYOUTS.stream().map(folder::resolve).forEach(roots::add);
    }
  }

  /** The lines of the file that a site is in; none if it is not found. */
  List<String> of(Site site) {
    // A class file may name anything as its source.
    String source = site.inSource().file();
    if (!source.matches("[\\p{L}\\p{N}_$-]+\\.(java|kt|scala|groovy)")) {
      return List.of();
    }
    String folder = site.className.substring(0, site.className.lastIndexOf('.') + 1);
    String name = folder.replace('.', '/') + source;
    try {
      Optional<Path> file =
          Stream.concat(
                  given.stream().filter(path -> path.endsWith(source)),
                  roots.stream().map(root -> root.resolve(name)))
              .filter(Files::isRegularFile)
              .findFirst();
      if (file.isPresent()) {
        return read(Files.newInputStream(file.get()));
      }
      for (Path archive : archives.stream().filter(Files::isRegularFile).toList()) {
        try (JarFile jar = new JarFile(archive.toFile())) {
          JarEntry entry = jar.getJarEntry(name);
          if (entry != null) {
            return read(jar.getInputStream(entry));
          }
        }
      }
      List<Path> matches = nearby().stream().filter(path -> path.endsWith(name)).toList();
      return matches.size() == 1 ? read(Files.newInputStream(matches.get(0))) : List.of();
    } catch (IOException | InvalidPathException unreadable) {
      return List.of();
    }
  }

  private static List<String> read(InputStream stream) throws IOException {
    try (stream) {
      return new String(stream.readNBytes(MAX_BYTES), UTF_8).lines().toList();
    }
  }

  /** The files below the working folder, the nearest first. */
  private List<Path> nearby() {
    if (nearby == null) {
      nearby = new ArrayList<>();
      List<File> level = List.of(new File("").getAbsoluteFile());
      int seen = 0;
      for (int depth = 0; depth < MAX_DEPTH; depth++) {
        List<File> next = new ArrayList<>();
        for (File folder : level) {
          File[] files = seen < MAX_FILES_SEARCHED ? folder.listFiles() : null;
          for (File file : files == null ? new File[0] : files) {
            if (++seen < MAX_FILES_SEARCHED && !file.getName().startsWith(".")) {
              note(file, next, nearby);
            }
          }
        }
        level = next;
      }
    }
    return nearby;
  }

  private static void note(File file, List<File> folders, List<Path> files) {
    if (file.isFile()) {
      files.add(file.toPath());
    } else if (file.isDirectory() && !Files.isSymbolicLink(file.toPath())) {
      folders.add(file);
    }
  }
}
