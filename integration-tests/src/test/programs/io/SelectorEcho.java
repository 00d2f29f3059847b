// expect: pass
// runs: 30
import java.io.*;
import java.net.*;
import java.nio.*;
import java.nio.channels.*;
import java.util.concurrent.*;

/** A selector loop, a blocking client, a pipe, and an interrupt that closes a channel. */
public class SelectorEcho {
  public static void main(String[] args) throws Exception {
    try (Selector selector = Selector.open(); ServerSocketChannel server = ServerSocketChannel.open()) {
      server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0)).configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
      FutureTask<Void> loop = new FutureTask<>(() -> {
        selector.select();
        try (SocketChannel peer = server.accept()) {
          ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
          while (peer.read(bytes.clear()) >= 0) { }
          peer.write(ByteBuffer.wrap(new byte[] {7}));
        }
        return null;
      });
      new Thread(loop).start();
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.socket().getLocalPort())) {
        socket.setSoTimeout(3_600_000);
        try { socket.getInputStream().read(); assert false; } catch (SocketTimeoutException expected) { }
        socket.getOutputStream().write(new byte[8 << 20]);
        socket.shutdownOutput();
        assert socket.getInputStream().read() == 7;
      }
      loop.get(10, TimeUnit.SECONDS);
    }
    Pipe pipe = Pipe.open();
    Thread reader = new Thread(() -> {
      try { pipe.source().read(ByteBuffer.allocate(1)); assert false; } catch (IOException e) { assert e instanceof ClosedByInterruptException; }
    });
    reader.start();
    reader.interrupt();
    reader.join();
    pipe.sink().close();
  }
}
