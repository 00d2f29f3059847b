package dev.serialize.internal.junit;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a test's {@code @TempDir} folders back as they were before its first run. */
final class TempFolders {
  private final Map<Path, Set<Path>> contents = new HashMap<>();

  /** Takes a {@code Path} or a {@code File}. */
  void add(@Nullable Object folder) {
    Path path = folder instanceof File file ? file.toPath() : (Path) folder;
    if (path != null) {
      contents.put(path, new HashSet<>(list(path)));
    }
  }

  void restore() throws IOException {
    for (Map.Entry<Path, Set<Path>> folder : contents.entrySet()) {
      for (Path path : list(folder.getKey())) {
        if (!folder.getValue().contains(path)) {
          Files.delete(path);
        }
      }
      Files.createDirectories(folder.getKey());
    }
  }

  /** What is in a folder comes before the folder. */
  private static List<Path> list(Path folder) {
    try (Stream<Path> paths = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
      return paths.sorted(Comparator.reverseOrder()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
