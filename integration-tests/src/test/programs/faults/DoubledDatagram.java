// expect: exception
// with: faults=network
// says: It fails if a datagram for :\d+ arrives twice
import java.net.*;

/** Copes with a datagram that is lost or late, and counts one that comes twice. */
public class DoubledDatagram {
  public static void main(String[] args) throws Exception {
    try (DatagramSocket till = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        DatagramSocket card = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      for (int i = 0; i < 5; i++) card.send(new DatagramPacket(new byte[1], 1, till.getLocalSocketAddress()));
      till.setSoTimeout(10_000);
      int payments = 0;
      try {
        for (; ; payments++) till.receive(new DatagramPacket(new byte[1], 1));
      } catch (SocketTimeoutException done) {
        assert payments <= 5 : payments;
      }
    }
  }
}
