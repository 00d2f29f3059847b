// expect: pass
// says: may not repeat
// runs: 5
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;

/** A child process is a peer outside the run, and reaches a server that was there before it. */
public class ChildCallsBack {
  public static void main(String[] args) throws Exception {
    try (ServerSocketChannel server = ServerSocketChannel.open().bind(new InetSocketAddress("127.0.0.1", 0));
        DatagramSocket packets = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        Selector selector = Selector.open()) {
      server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
      Process child = new ProcessBuilder("bash", "-c",
          "sleep 0.1; exec 3<>/dev/tcp/127.0.0.1/$0; read word <&3; printf $word > /dev/udp/127.0.0.1/$1",
          "" + server.socket().getLocalPort(), "" + packets.getLocalPort()).start();
      packets.send(new DatagramPacket(new byte[1], 1, packets.getLocalSocketAddress()));
      selector.select();
      try (SocketChannel peer = server.accept()) { peer.write(ByteBuffer.wrap("ping\n".getBytes())); }
      byte[] answer = new byte[4];
      packets.setSoTimeout(20_000);
      child.waitFor();
      // The run's own datagram is still there, beside the child's.
      for (int i = 0; i < 2; i++) packets.receive(new DatagramPacket(answer, 4));
      assert new String(answer).equals("ping") && child.waitFor() == 0;
    }
  }
}
