package dev.serialize.internal.session;

import dev.serialize.internal.bridge.Internals;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;

/** Keeps what a run prints, and gives each run the same standard input. */
public final class Streams {
  /** What a run prints beyond this is dropped. */
  public static final int MAX_BYTES = 4 << 20;

  private static final class Buffer {
    byte[] bytes = new byte[256];
    int size;
    boolean cut;

    void add(byte[] more, int offset, int length) {
      int kept = Math.min(length, MAX_BYTES - size);
      cut |= kept < length;
      if (size + kept > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.min(MAX_BYTES, 2 * (size + kept)));
      }
      System.arraycopy(more, offset, bytes, size, kept);
      size += kept;
    }

    String text(Charset charset) {
      return size == 0
          ? ""
          : new String(bytes, 0, size, charset)
              + (cut ? "\n[cut after " + (MAX_BYTES >> 20) + " MB]\n" : "");
    }
  }

  private final class Sink extends OutputStream {
    private final boolean isOutput;

    Sink(boolean isOutput) {
      this.isOutput = isOutput;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      synchronized (both) {
        both.add(bytes, offset, length);
        if (isOutput) {
          output.add(bytes, offset, length);
        }
      }
    }
  }

  private static final long CLOSED = Internals.offset(PrintStream.class, "closing");

  private final Buffer output = new Buffer();
  private final Buffer both = new Buffer();
  private final Charset charset =
      Charset.forName(System.getProperty("stdout.encoding", Charset.defaultCharset().name()));
  private final SharedInput input;

  // The same from run to run, since the JDK's log handlers hold on to them.
  private PrintStream out = open(true);
  private PrintStream err = open(false);

  public Streams(SharedInput input) {
    this.input = input;
    System.setIn(input);
    System.setOut(out);
    System.setErr(err);
  }

  private PrintStream open(boolean isOutput) {
    return new PrintStream(new Sink(isOutput), true, charset);
  }

  private static boolean isClosed(PrintStream stream) {
    return Boolean.TRUE.equals(Internals.get(stream, CLOSED, 'Z'));
  }

  /** Comes before each run. */
  void reset() {
    synchronized (both) {
      for (Buffer buffer : List.of(output, both)) {
        buffer.size = 0;
        buffer.cut = false;
      }
    }
    input.rewind();
    if (isClosed(out)) {
      out = open(true);
      System.setOut(out);
    }
    if (isClosed(err)) {
      err = open(false);
      System.setErr(err);
    }
  }

  String output() {
    return output.text(charset);
  }

  String transcript() {
    return both.text(charset);
  }
}
