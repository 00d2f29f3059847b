package dev.serialize.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;
import java.util.function.Function;

/** The one place where users' text files are read and written. */
public final class TextFiles {
  /** The largest file that is read. */
  public static final int MAX_BYTES = 256 << 20;

  private static final String MARK = "\ufeff";

  private TextFiles() {}

  /** Reads UTF-8 or UTF-16. */
  public static String read(Path file) {
    return parse(file, text -> text);
  }

  /** As {@link #read}, with a parser for whose result there may be no room. */
  public static <T> T parse(Path file, Function<String, T> parser) {
    try {
      byte[] bytes = bytes(file, MAX_BYTES);
      return parser.apply(decode(file, bytes, charsetOf(bytes)));
    } catch (OutOfMemoryError e) {
      throw new UsageException(
          "cannot read " + file + ": it is too large for this JVM's memory", e);
    }
  }

  /** For a file that a person has typed, which may also be in Windows-1252. That gets a warning. */
  public static String readTyped(Path file, int maxBytes, Consumer<String> warnings) {
    byte[] bytes = bytes(file, maxBytes);
    Charset charset = charsetOf(bytes);
    try {
      return decode(file, bytes, charset);
    } catch (UsageException notUnicode) {
      if (!charset.equals(UTF_8) || new String(bytes, UTF_8).startsWith(MARK)) {
        throw notUnicode;
      }
      String text = decode(file, bytes, Charset.forName("windows-1252"));
      warnings.accept(file + " is not in UTF-8, and was read as Windows-1252");
      return text;
    }
  }

  private static byte[] bytes(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      // A pipe has no size, so there only reading tells.
      byte[] bytes = Files.size(file) > maxBytes ? null : in.readNBytes(maxBytes + 1);
      if (bytes == null || bytes.length > maxBytes) {
        throw new IOException("it is larger than " + (maxBytes >> 20) + " MB");
      }
      return bytes;
    } catch (IOException e) {
      throw UsageException.of("read", file, e);
    }
  }

  private static Charset charsetOf(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | bytes[1] & 0xff;
    if (mark == 0xfeff || mark == 0xfffe) {
      return StandardCharsets.UTF_16;
    } else if (mark != 0 && (bytes[0] == 0 || bytes[1] == 0)) {
      return bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return UTF_8;
  }

  private static String decode(Path file, byte[] bytes, Charset charset) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      String text = charset.newDecoder().decode(in).toString();
      return text.startsWith(MARK) ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      long line = (new String(bytes, 0, in.position(), charset) + "?").lines().count();
      throw new UsageException(
          file + ", line " + line + ": this is not text in UTF-8 or UTF-16; save the file as UTF-8",
          e);
    }
  }

  /** Writes UTF-8, making the folder if need be. A regular file is replaced whole or not at all. */
  public static void write(Path file, String text) {
    put(file, text, true);
  }

  /** As {@link #write}, but leaves a file that exists as it is, and then returns false. */
  public static boolean create(Path file, String text) {
    return put(file, text, false);
  }

  private static boolean put(Path file, String text, boolean replaces) {
    try {
      Path folder = requireNonNullElse(file.toAbsolutePath().getParent(), file);
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (replaces
          && (Files.isSymbolicLink(file) || Files.exists(file) && !Files.isRegularFile(file))) {
        Files.write(file, text.getBytes(UTF_8));
        return true;
      }
      Path draft =
          folder.resolve(".serialize-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
      try {
        Files.write(draft, text.getBytes(UTF_8));
        if (replaces) {
          Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
        return replaces || link(draft, file);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw UsageException.of("write", file, e);
    }
  }

  /** Unlike a move, a link cannot replace a file that another process has just made. */
  private static boolean link(Path draft, Path file) throws IOException {
    try {
      Files.createLink(file, draft);
    } catch (FileAlreadyExistsException taken) {
      return false;
    } catch (IOException | UnsupportedOperationException hasNoLinks) {
      Files.move(draft, file);
    }
    return true;
  }

  /** Fails now, rather than after a long search, if the path cannot be written later. */
  public static void checkWritable(Path path, boolean isFolder) {
    Path existing = path.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    boolean wantsFolder = isFolder || !existing.equals(path.toAbsolutePath());
    if (Files.isDirectory(existing) != wantsFolder) {
      throw new UsageException(
          "cannot write "
              + path
              + ": "
              + existing
              + (wantsFolder ? " is not a folder" : " is a folder"));
    }
    if (!Files.isWritable(existing)) {
      throw new UsageException("cannot write " + path + ": permission denied");
    }
  }
}
