// expect: pass
// runs: 400
import java.io.*;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;

/** The JVM exits while one daemon closes a channel, and another is in a read of it. */
public class EndsWhileClosing {
  public static void main(String[] args) throws Exception {
    ServerSocketChannel server = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    SocketChannel channel = SocketChannel.open(server.getLocalAddress());
    daemon(() -> channel.read(ByteBuffer.allocate(1)));
    daemon(channel::close);
    for (int i = 0; i < 3; i++) Thread.yield();
  }

  static void daemon(Closeable work) {
    Thread thread = new Thread(() -> {
      try { work.close(); } catch (IOException closed) { /* It may be. */ }
    });
    thread.setDaemon(true);
    thread.start();
  }
}
