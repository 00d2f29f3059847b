import java.net.*;

/** Finds a free port, runs a process, and expects that nobody listens there. */
public class ExpectsARefusal {
  public static void main(String[] args) throws Exception {
    int port;
    try (Socket probe = new Socket()) {
      probe.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      port = probe.getLocalPort();
    }
    new ProcessBuilder("true").start().waitFor();
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      throw new AssertionError("connected to " + socket);
    } catch (ConnectException expected) {
      System.out.println(port);
    }
  }
}
