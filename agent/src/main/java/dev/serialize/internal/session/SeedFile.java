package dev.serialize.internal.session;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Holds the seed that a worker is running, for the launcher to read if the worker's JVM crashes.
 */
final class SeedFile {
  /** Mapping the file takes as long as so many writes do. */
  private static final int WRITES_BEFORE_MAPPING = 5000;

  private final RandomAccessFile file;
  private ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES);
  private int writes;

  SeedFile(String path) throws IOException {
    file = new RandomAccessFile(path, "rw");
  }

  void write(long seed) {
    bytes.putLong(0, seed);
    if (bytes.isDirect()) {
      return;
    }
    try {
      file.seek(0);
      file.write(bytes.array());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (++writes == WRITES_BEFORE_MAPPING) {
      map();
    }
  }

  private void map() {
    try {
      bytes = file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, Long.BYTES);
    } catch (IOException | UnsupportedOperationException notOnThisFileSystem) {
      // Writing serves too.
    }
  }
}
