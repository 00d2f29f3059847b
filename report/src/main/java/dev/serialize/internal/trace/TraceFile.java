package dev.serialize.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file that is written without a buffer, so that a process which is killed loses nothing. */
final class TraceFile {
  /** A trace ends here, rather than fill the disk. */
  static final long MAX_BYTES = 1L << 30;

  private final Path path;
  private final OutputStream out;
  private long size;
  private String problem = "";

  TraceFile(Path path) {
    this.path = path;
    TextFiles.checkWritable(path, false);
    try {
      Path folder = requireNonNull(path.toAbsolutePath().getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      // Not a channel, which an interrupt of the writing thread would close.
      out = new FileOutputStream(path.toFile());
    } catch (IOException e) {
      throw UsageException.of("write", path, e);
    }
  }

  boolean isOpen() {
    return problem.isEmpty();
  }

  /** Never throws, since it is called on the program's threads. */
  void write(CharSequence text) {
    if (isOpen()) {
      try {
        byte[] bytes = text.toString().getBytes(UTF_8);
        out.write(bytes);
        size += bytes.length;
        problem = size > MAX_BYTES ? "it has reached " + (MAX_BYTES >> 30) + " GB" : "";
      } catch (IOException e) {
        problem = String.valueOf(e.getMessage());
      }
    }
  }

  /** Returns a warning if the file is not complete. */
  @Nullable String close() {
    try {
      out.close();
    } catch (IOException e) {
      problem = String.valueOf(e.getMessage());
    }
    return isOpen() ? null : "the trace " + path + " is cut short: " + problem;
  }
}
