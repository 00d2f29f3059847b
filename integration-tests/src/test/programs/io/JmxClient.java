// expect: pass
// runs: 8
// jvm: -Djava.rmi.server.hostname=127.0.0.1
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.rmi.server.RMIServerSocketFactory;
import java.util.Map;
import javax.management.remote.*;

/** The JDK starts a heartbeat for the client and a timeout for the server, and both wait in real time. */
public class JmxClient {
  public static void main(String[] args) throws IOException {
    RMIServerSocketFactory loopback = port -> new ServerSocket(port, 5, InetAddress.getLoopbackAddress());
    JMXConnectorServer server = JMXConnectorServerFactory.newJMXConnectorServer(
        new JMXServiceURL("service:jmx:rmi://127.0.0.1"),
        Map.of("jmx.remote.rmi.server.socket.factory", loopback),
        ManagementFactory.getPlatformMBeanServer());
    server.start();
    try (JMXConnector client = JMXConnectorFactory.connect(server.getAddress())) {
      assert client.getMBeanServerConnection().getMBeanCount() > 0;
    }
    server.stop();
  }
}
