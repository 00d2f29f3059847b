package dev.serialize.internal.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Bad usage or input. Its message is one line for the user, and the exit status is 2. */
public final class UsageException extends RuntimeException {
  public static final int STATUS = 2;

  public UsageException(String message) {
    super(message);
  }

  public UsageException(String message, Throwable cause) {
    super(message, cause);
  }

  /** For a file that cannot be read or written. */
  public static UsageException of(String action, Path file, IOException cause) {
    String why =
        cause instanceof NoSuchFileException
            ? "no such file or folder"
            : cause instanceof AccessDeniedException
                ? "permission denied"
                : String.valueOf(cause.getMessage());
    return new UsageException("cannot " + action + " " + file + ": " + why, cause);
  }
}
