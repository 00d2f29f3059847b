package dev.serialize.internal.bytecode;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** A temporary folder, which is deleted with all that is in it. */
public final class ScratchFolder implements Closeable {
  public final Path path;

  public ScratchFolder() throws IOException {
    path = Files.createTempDirectory("serialize").toRealPath();
  }

  /** Writes files, by their relative paths, into a folder. */
  public static void write(Map<String, byte[]> files, Path folder) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path target = folder.resolve(file.getKey());
      Files.createDirectories(target.getParent());
      Files.write(target, file.getValue());
    }
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(path)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (UncheckedIOException unreadable) {
      // What code under test has locked away is left to the system.
    }
  }
}
