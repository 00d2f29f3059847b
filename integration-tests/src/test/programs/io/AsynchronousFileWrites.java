// expect: exception
// says: lost update
import java.nio.ByteBuffer;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.concurrent.CountDownLatch;

/** The handlers of two writes run on the JDK's threads, and count without a lock. */
public class AsynchronousFileWrites {
  static int written;

  public static void main(String[] args) throws Exception {
    CountDownLatch done = new CountDownLatch(2);
    Path file = Files.createTempFile("writes", ".bin");
    try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE)) {
      for (int place = 0; place < 2; place++) {
        channel.write(ByteBuffer.allocate(1), place, null, new CompletionHandler<Integer, Void>() {
          @Override public void completed(Integer count, Void none) { written += count; done.countDown(); }
          @Override public void failed(Throwable thrown, Void none) { throw new AssertionError(thrown); }
        });
      }
      done.await();
    }
    assert written == 2;
  }
}
