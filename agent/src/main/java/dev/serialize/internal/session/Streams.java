package dev.serialize.internal.session;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps what a run prints, and gives each run the same standard input. */
public final class Streams implements AutoCloseable {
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
      if (input == null && Thread.currentThread() != Gate.holder) {
        (isOutput ? realOut : realErr).write(bytes, offset, length);
        return;
      } else if (echoes) {
        Gate.beginQuiet();
        try {
          (isOutput ? realOut : realErr).write(bytes, offset, length);
        } finally {
          Gate.endQuiet();
        }
      }
      synchronized (both) {
        both.add(bytes, offset, length);
        if (isOutput) {
          output.add(bytes, offset, length);
        }
      }
    }
  }

  private static final long CLOSED = JdkAccess.offset(JdkName.STREAM_CLOSED);

  private final Buffer output = new Buffer();
  private final Buffer both = new Buffer();
  private final Charset charset =
      Charset.forName(System.getProperty("stdout.encoding", Charset.defaultCharset().name()));
  private final PrintStream realOut = System.out;
  private final PrintStream realErr = System.err;

  /** Null where the JVM has other threads, whose streams go on as they were. */
  private final @Nullable SharedInput input;

  /** Whether what a run prints also goes to the real streams. */
  boolean echoes;

  // The same from run to run, since the JDK's log handlers hold on to them.
  private PrintStream out = open(true);
  private PrintStream err = open(false);

  private Streams(@Nullable SharedInput input) {
    this.input = input;
    System.setOut(out);
    System.setErr(err);
  }

  /** For a JVM that does nothing else. */
  static Streams ofWholeJvm(SharedInput input) {
    System.setIn(input);
    return new Streams(input);
  }

  static Streams ofRunsOnly() {
    return new Streams(null);
  }

  @Override
  public void close() {
    if (System.out == out) {
      System.setOut(realOut);
    }
    if (System.err == err) {
      System.setErr(realErr);
    }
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
    if (input != null) {
      input.rewind();
    }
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
