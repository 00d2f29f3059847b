package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rewritten classes on disk, one file each. A file ends in its checksum, so one that is damaged or
 * half written is only missing, and JVMs need no lock. No use of it fails: a class that cannot be
 * read is rewritten, and one that cannot be written is not kept.
 */
public final class ClassCache {
  /** The value of the option that keeps nothing. */
  static final String OFF = "off";

  private static final int FOLDERS = 256;

  /** Of each folder. One that grows beyond that loses its oldest files. */
  private static final int MAX_FOLDER_BYTES = 1 << 20;

  /** A program with fewer classes is rewritten in less time than the cache takes to open. */
  private static final int FIRST_CLASSES = 20;

  private static volatile @Nullable Thread writer;

  private final File root;
  private final Path jar;

  /** The bytes in each folder, or 0 until this JVM first writes there. */
  private final long[] sizes = new long[FOLDERS];

  private int asked;
  private @Nullable String environment;
  private boolean isReadOnly;

  ClassCache(File folder, Path jar) {
    root = new File(folder, "classes");
    this.jar = jar;
  }

  /** Takes the option's value, and the agent's jar. Returns null if nothing is to be kept. */
  static @Nullable ClassCache in(String option, Path jar) {
    String base = System.getenv("XDG_CACHE_HOME");
    File usual =
        new File(
            base == null || base.isEmpty()
                ? new File(System.getProperty("user.home", ""), ".cache")
                : new File(base),
            "serialize");
    if (option.equals(OFF) || option.isEmpty() && !usual.isAbsolute()) {
      return null;
    }
    if (!option.isEmpty() && new File(option).isFile()) {
      throw new UsageException("cache must be a folder or off, but '" + option + "' is a file");
    }
    return new ClassCache(option.isEmpty() ? usual : new File(option), jar);
  }

  /** What all rewriting depends on: the JDK and our jar. Null while the cache is not to be used. */
  synchronized @Nullable String environment() {
    if (environment == null && ++asked == FIRST_CLASSES) {
      try (InputStream in = new FileInputStream(jar.toFile())) {
        environment =
            System.getProperty("java.vm.vendor")
                + System.getProperty("java.runtime.version")
                + System.getProperty("os.name")
                + Checksum.of(in.readAllBytes());
      } catch (IOException | SecurityException notFromAJar) {
        return null;
      }
    }
    return environment;
  }

  private static int folderOf(long key) {
    return (int) key & FOLDERS - 1;
  }

  private File fileOf(long key) {
    return new File(
        new File(root, Integer.toHexString(folderOf(key))), Long.toHexString(key) + ".bin");
  }

  /** Returns null if there is no such file, or it is damaged. */
  @Nullable ByteBuffer read(long key) {
    File file = fileOf(key);
    try {
      if (!file.isFile() || file.length() > MAX_FOLDER_BYTES) {
        return null;
      }
      try (InputStream in = new FileInputStream(file)) {
        byte[] bytes = in.readAllBytes();
        int length = bytes.length - Long.BYTES;
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return length >= 0 && buffer.getLong(length) == Checksum.of(bytes, length) + key
            ? buffer.limit(length)
            : null;
      }
    } catch (IOException | SecurityException unreadable) {
      return null;
    }
  }

  /** Whether a change of a file by the calling thread is the cache's, and not the program's. */
  public static boolean isWriting() {
    return Thread.currentThread() == writer;
  }

  void write(long key, byte[] content) {
    synchronized (ClassCache.class) {
      writer = Thread.currentThread();
      try {
        store(key, content);
      } finally {
        writer = null;
      }
    }
  }

  private void store(long key, byte[] content) {
    if (isReadOnly || content.length > MAX_FOLDER_BYTES / 2) {
      return;
    }
    byte[] bytes = Arrays.copyOf(content, content.length + Long.BYTES);
    ByteBuffer.wrap(bytes).putLong(content.length, Checksum.of(content) + key);
    File file = fileOf(key);
    int folder = folderOf(key);
    try {
      if (sizes[folder] == 0 || sizes[folder] + bytes.length > MAX_FOLDER_BYTES) {
        sizes[folder] = makeRoom(requireNonNull(file.getParentFile()), bytes.length);
      }
      sizes[folder] += bytes.length;
      try (OutputStream out = new FileOutputStream(file)) {
        out.write(bytes);
      }
    } catch (IOException | SecurityException refused) {
      isReadOnly = true;
    }
  }

  /** Returns how many bytes are left in the folder. */
  private static long makeRoom(File folder, int wanted) {
    File[] files = folder.mkdirs() ? null : folder.listFiles();
    long size = 0;
    for (int i = 0; files != null && i < files.length; i++) {
      size += files[i].length();
    }
    if (files == null || size + wanted <= MAX_FOLDER_BYTES) {
      return size;
    }
    // Each is a time with the index of its file.
    long[] byAge = new long[files.length];
    for (int i = 0; i < files.length; i++) {
      byAge[i] = files[i].lastModified() / 1000 << 24 | i;
    }
    Arrays.sort(byAge);
    for (int i = 0; i < byAge.length && size + wanted > MAX_FOLDER_BYTES * 3 / 4; i++) {
      File oldest = files[(int) byAge[i] & 0xffffff];
      long length = oldest.length();
      size -= oldest.getName().endsWith(".bin") && oldest.delete() ? length : 0;
    }
    return size;
  }
}
