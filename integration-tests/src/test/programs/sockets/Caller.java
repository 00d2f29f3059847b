import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;

/** Sends a byte to the given port in two ways, and expects the next higher one back. */
public class Caller {
  public static void main(String[] args) throws Exception {
    InetSocketAddress server = new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(args[0]));
    try (Socket socket = new Socket(server.getAddress(), server.getPort())) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(1);
      assert socket.getInputStream().read() == 2;
    }
    try (Selector selector = Selector.open(); SocketChannel channel = SocketChannel.open()) {
      SelectionKey key = channel.configureBlocking(false).register(selector, SelectionKey.OP_CONNECT);
      selector.selectNow();
      if (!channel.connect(server)) selector.select(60_000);
      assert channel.finishConnect();
      channel.write(ByteBuffer.wrap(new byte[] {3}));
      key.interestOps(SelectionKey.OP_READ);
      selector.selectedKeys().clear();
      ByteBuffer answer = ByteBuffer.allocate(1);
      assert selector.select(60_000) == 1 && channel.read(answer) == 1 && answer.get(0) == 4;
    }
  }
}
