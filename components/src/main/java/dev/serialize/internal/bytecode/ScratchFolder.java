package dev.serialize.internal.bytecode;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A temporary folder, which is deleted with all that is in it. */
public final class ScratchFolder implements Closeable {
  private static final AtomicInteger MADE = new AtomicInteger();

  public final Path path;

  public ScratchFolder() throws IOException {
    // Files.createTempDirectory would take a tenth of a second to seed its generator.
    String name =
        "serialize-"
            + ProcessHandle.current().pid()
            + "-"
            + Long.toHexString(System.nanoTime())
            + MADE.incrementAndGet();
    path = Path.of(System.getProperty("java.io.tmpdir")).toRealPath().resolve(name);
    if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createDirectory(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      Files.createDirectory(path);
    }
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
  public void close() {
    try (Stream<Path> files = Files.walk(path)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException unreadable) {
      // What code under test has locked away is left to the system.
    }
  }
}
