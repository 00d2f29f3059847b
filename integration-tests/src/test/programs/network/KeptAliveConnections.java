// expect: pass
// runs: 30
import com.sun.net.httpserver.HttpServer;
import java.io.InputStream;
import java.net.*;
import java.util.*;

/** HttpURLConnection reuses an idle connection, but never one of an earlier run or an expired one. */
public class KeptAliveConnections {
  public static void main(String[] args) throws Exception {
    List<Integer> clients = Collections.synchronizedList(new ArrayList<>());
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 18_432), 0);
    server.createContext("/", exchange -> {
      clients.add(exchange.getRemoteAddress().getPort());
      exchange.sendResponseHeaders(200, 20_000);
      try (exchange) { exchange.getResponseBody().write(new byte[20_000]); }
    });
    server.start();
    URL url = URI.create("http://127.0.0.1:18432/").toURL();
    for (int pause : new int[] {0, 0, 15_000}) {
      Thread.sleep(pause);
      try (InputStream in = url.openStream()) { assert in.readAllBytes().length == 20_000; }
    }
    url.openStream().close();
    server.stop(0);
    assert clients.get(0).equals(clients.get(1)) && !clients.get(1).equals(clients.get(2)) : clients;
  }
}
