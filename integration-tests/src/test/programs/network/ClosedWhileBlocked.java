// expect: pass
// runs: 200
import java.io.*;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;
import java.util.concurrent.*;

/** A close or an interrupt ends each kind of wait, with the exception that the JDK promises. */
public class ClosedWhileBlocked {
  static void ends(Callable<?> blocks, Closeable closed, Class<?> expected) throws Exception {
    FutureTask<?> call = new FutureTask<>(blocks);
    Thread thread = new Thread(call);
    thread.start();
    if (closed == null) thread.interrupt(); else closed.close();
    try {
      call.get();
      assert expected == null;
    } catch (ExecutionException e) {
      assert expected.isInstance(e.getCause()) : e;
    }
  }

  public static void main(String[] args) throws Exception {
    try (ServerSocketChannel server = ServerSocketChannel.open().bind(new InetSocketAddress("127.0.0.1", 0));
        Socket plain = new Socket("127.0.0.1", server.socket().getLocalPort());
        SocketChannel reader = SocketChannel.open(server.getLocalAddress());
        SocketChannel writer = SocketChannel.open(server.getLocalAddress());
        ServerSocket idle = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        DatagramSocket packets = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        Selector selector = Selector.open()) {
      ends(() -> plain.getInputStream().read(), plain, SocketException.class);
      ends(() -> reader.read(ByteBuffer.allocate(1)), null, ClosedByInterruptException.class);
      writer.setOption(StandardSocketOptions.SO_SNDBUF, 4096);
      ends(() -> { while (true) writer.write(ByteBuffer.allocate(1 << 16)); }, writer, ClosedChannelException.class);
      ends(idle::accept, idle, SocketException.class);
      ends(() -> { packets.receive(new DatagramPacket(new byte[1], 1)); return 0; }, packets, SocketException.class);
      ends(selector::select, null, null);
      ends(selector::select, selector::wakeup, null);
    }
  }
}
