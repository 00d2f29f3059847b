import java.net.*;

/** Prints its port, and greets two clients. */
public class Greeter {
  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      System.out.println(server.getLocalPort());
      for (int i = 0; i < 2; i++) try (Socket peer = server.accept()) { peer.getOutputStream().write('h'); }
    }
  }
}
