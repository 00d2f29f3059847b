package dev.serialize.internal.session;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.runtime.Run;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import org.jspecify.annotations.Nullable;

/**
 * The launcher's standard input, from its beginning in each run. The launcher copies it to a file,
 * and only once a program has asked for it.
 */
public final class SharedInput extends InputStream {
  public static final String DATA = "input";

  /** A file that exists once all the input is there. */
  public static final String END = "input.end";

  /**
   * Real time to wait with all threads stopped, so that input which is on its way changes nothing.
   */
  private static final long SETTLE_NANOS = 500_000_000;

  private final File folder;
  private final Runnable request;
  private @Nullable RandomAccessFile data;
  private long position;

  SharedInput(File folder, Runnable request) {
    this.folder = folder;
    this.request = request;
  }

  void rewind() {
    position = 0;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    RandomAccessFile file = open();
    while (!isReady()) {
      if (Gate.controlled()) {
        Run.awaitOutside(this::isReady);
      } else {
        Internals.park(SETTLE_NANOS);
      }
    }
    file.seek(position);
    int count = file.read(bytes, offset, length);
    position += Math.max(count, 0);
    return count;
  }

  @Override
  public int available() throws IOException {
    return (int) Math.min(Integer.MAX_VALUE, open().length() - position);
  }

  private RandomAccessFile open() throws IOException {
    Gate.beginQuiet();
    try {
      if (data == null) {
        data = new RandomAccessFile(new File(folder, DATA), "rw");
        request.run();
        for (long start = System.nanoTime();
            !new File(folder, END).exists() && System.nanoTime() - start < SETTLE_NANOS; ) {
          Internals.park(1_000_000);
        }
      }
      return data;
    } finally {
      Gate.endQuiet();
    }
  }

  private boolean isReady() {
    return new File(folder, END).exists() || new File(folder, DATA).length() > position;
  }
}
