import java.io.*;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.stream.IntStream;

/** Two threads share data that the JDK holds, or reaches for them. The argument names the way. */
public class Indirect {
  interface Body {
    void run() throws Exception;
  }

  static int count;

  public static void main(String[] args) throws Exception {
    List<String> list = new ArrayList<>(List.of("a"));
    switch (args[0]) {
      case "async" -> {
        var first = CompletableFuture.runAsync(() -> count++);
        CompletableFuture.runAsync(() -> count++).join();
        first.join();
        assert count == 2;
      }
      case "parallel" -> {
        List.of(1, 2).parallelStream().forEach(i -> count++);
        assert count == 2;
      }
      case "format" -> both(() -> String.format("%s", list), () -> list.add("b"));
      case "nested" -> {
        Map<String, List<String>> map = new HashMap<>(Map.of("key", list));
        both(map::toString, () -> list.add("b"));
      }
      case "statistics" -> {
        IntSummaryStatistics statistics = new IntSummaryStatistics();
        twice(() -> IntStream.of(1).forEach(statistics));
        assert statistics.getCount() == 2;
      }
      case "buffer" -> {
        ByteBuffer buffer = ByteBuffer.allocate(4);
        twice(() -> buffer.putInt(0, buffer.getInt(0) + 1));
        assert buffer.getInt(0) == 2;
      }
      case "seek" -> {
        try (RandomAccessFile file = new RandomAccessFile(file(), "r")) {
          twice(() -> {
            file.seek(0);
            assert file.read() == 1;
          });
        }
      }
      case "position" -> {
        try (FileChannel channel = FileChannel.open(file().toPath())) {
          twice(() -> {
            channel.position(0);
            assert channel.read(ByteBuffer.allocate(1)) == 1;
          });
        }
      }
      case "rewrite" -> {
        File file = file();
        twice(() -> {
          int old;
          try (InputStream in = new FileInputStream(file)) { old = in.read(); }
          try (OutputStream out = new FileOutputStream(file)) { out.write(old + 1); }
        });
        assert Files.readAllBytes(file.toPath())[0] == 3;
      }
      case "suppressed" -> {
        Exception all = new Exception();
        twice(() -> {
          if (all.getSuppressed().length == 0) all.addSuppressed(new IOException());
        });
        assert all.getSuppressed().length == 1;
      }
      case "locale" -> {
        Locale.setDefault(Locale.US);
        both(() -> { assert String.format("%.1f", 1.5).equals("1.5"); }, () -> {
          Locale.setDefault(Locale.GERMANY);
          Locale.setDefault(Locale.US);
        });
      }
      case "sound" -> {
        ByteBuffer buffer = ByteBuffer.allocate(4);
        twice(() -> {
          synchronized (list) {
            list.add(String.format("%s %d", List.of(list), buffer.getInt(0)));
          }
        });
        CompletableFuture.runAsync(() -> count++).thenRunAsync(() -> count++).join();
        assert count == 2;
      }
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  static File file() throws IOException {
    return Files.write(Path.of("indirect.bin"), new byte[] {1}).toFile();
  }

  static void twice(Body body) throws Exception {
    both(body, body);
  }

  static void both(Body one, Body other) throws Exception {
    Thread first = start(one);
    Thread second = start(other);
    first.join();
    second.join();
  }

  static Thread start(Body body) {
    Thread thread = new Thread(() -> {
      try {
        body.run();
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    });
    thread.start();
    return thread;
  }
}
