package dev.serialize.internal.watch;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/** The CSV file of a run's probes. It takes its name only once it is whole. */
public final class ProbeFile implements AutoCloseable {
  private final Path path;
  private final Path draft;
  private @Nullable Writer out;
  private @Nullable IOException trouble;

  public ProbeFile(Path path) {
    this.path = path;
    draft = Path.of(path + "." + ProcessHandle.current().pid());
  }

  void add(long time, String probe, double value) {
    try {
      if (out == null) {
        Files.createDirectories(requireNonNull(path.toAbsolutePath().getParent()));
        out = Files.newBufferedWriter(draft);
        out.write("seconds,probe,value\n");
      }
      if (trouble == null) {
        out.write(Violations.seconds(time) + "," + cell(probe) + "," + value + "\n");
      }
    } catch (IOException e) {
      trouble = e;
    }
  }

  /** A spreadsheet must not take a name for a formula. */
  private static String cell(String text) {
    String safe = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    return safe.chars().anyMatch(c -> ",\"\r\n".indexOf(c) >= 0)
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }

  @Override
  public void close() {
    try {
      if (out != null) {
        out.close();
        Files.move(draft, path, StandardCopyOption.REPLACE_EXISTING);
      }
      if (trouble != null) {
        throw trouble;
      }
    } catch (IOException e) {
      throw UsageException.of("write", path, e);
    }
  }
}
