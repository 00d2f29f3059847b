package dev.serialize.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** The one place where users' text files are read and written. */
public final class TextFiles {
  /** The largest file that is read. */
  public static final int MAX_BYTES = 256 << 20;

  private TextFiles() {}

  /** Reads UTF-8, or UTF-16 with a byte-order mark. */
  public static String read(Path file) {
    try {
      if (Files.isRegularFile(file) && Files.size(file) > MAX_BYTES) {
        throw new IOException("it is larger than " + (MAX_BYTES >> 20) + " MB");
      }
      try (InputStream in = Files.newInputStream(file)) {
        return decode(in.readNBytes(MAX_BYTES));
      }
    } catch (CharacterCodingException e) {
      throw new UsageException("cannot read " + file + ": it is not text in UTF-8 or UTF-16", e);
    } catch (IOException e) {
      throw UsageException.of("read", file, e);
    }
  }

  private static String decode(byte[] bytes) throws CharacterCodingException {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | bytes[1] & 0xff;
    Charset charset = UTF_8;
    if (mark == 0xfeff || mark == 0xfffe) {
      charset = StandardCharsets.UTF_16;
    } else if (mark != 0 && (bytes[0] == 0 || bytes[1] == 0)) {
      charset = bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  /** Writes UTF-8, making the folder if need be. A regular file is replaced whole or not at all. */
  public static void write(Path file, String text) {
    try {
      Path folder = requireNonNull(file.toAbsolutePath().getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (Files.isSymbolicLink(file) || !Files.isRegularFile(file)) {
        Files.write(file, text.getBytes(UTF_8));
        return;
      }
      Path draft = folder.resolve("." + file.getFileName() + "." + ProcessHandle.current().pid());
      Files.write(draft, text.getBytes(UTF_8));
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw UsageException.of("write", file, e);
    }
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
