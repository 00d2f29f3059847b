// expect: dormancy
// with: faults=network
// says: It fails if the connection to :\d+ goes silent
// runs: 300
import java.io.IOException;
import java.net.*;

/** Handles every error, but waits for ever if nothing comes. */
public class NoTimeoutOnARead {
  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort()); Socket peer = server.accept()) {
      client.getOutputStream().write(1);
      peer.getInputStream().read();
    } catch (IOException broken) {
      System.out.println("try later");
    }
  }
}
