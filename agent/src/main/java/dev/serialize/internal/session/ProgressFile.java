package dev.serialize.internal.session;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Holds the index of the run that a worker is making, for the launcher to read if the worker's JVM
 * crashes.
 */
final class ProgressFile {
  /** Mapping the file takes as long as so many writes do. */
  private static final int WRITES_BEFORE_MAPPING = 5000;

  private final RandomAccessFile file;
  private ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES);
  private int writes;

  ProgressFile(String path) throws IOException {
    file = new RandomAccessFile(path, "rw");
  }

  void write(long index) {
    bytes.putLong(0, index);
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
