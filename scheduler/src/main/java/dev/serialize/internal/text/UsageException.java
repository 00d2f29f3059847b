package dev.serialize.internal.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Bad usage or input. Its message is one line for the user, and the exit status is 2. */
public final class UsageException extends RuntimeException {
  public static final int STATUS = 2;

  /** Of a longer line, which can only be an echo of the input, the middle is left out. */
  private static final int MAX_LINE = 1000;

  public UsageException(String message) {
    super(brief(message));
  }

  public UsageException(String message, @Nullable Throwable cause) {
    super(brief(message), cause);
  }

  private static String brief(String message) {
    StringJoiner lines = new StringJoiner("\n");
    for (String line : message.split("\n", -1)) {
      lines.add(
          line.length() <= MAX_LINE
              ? line
              : line.substring(0, MAX_LINE / 2)
                  + " ... "
                  + line.substring(line.length() - MAX_LINE / 2));
    }
    return lines.toString();
  }

  /** For a file that cannot be read or written. */
  public static UsageException of(String action, Path file, IOException cause) {
    String why =
        cause instanceof NoSuchFileException
            ? "no such file or folder"
            : cause instanceof AccessDeniedException
                ? "permission denied"
                : String.valueOf(cause.getMessage());
    return new UsageException(Text.plain("cannot " + action + " " + file + ": " + why), cause);
  }
}
