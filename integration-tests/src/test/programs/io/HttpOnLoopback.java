// expect: pass
// runs: 10
import java.net.*;

/** The JDK's own HTTP server and client. */
public class HttpOnLoopback {
  public static void main(String[] args) throws Exception {
    var server = com.sun.net.httpserver.HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", exchange -> { exchange.sendResponseHeaders(204, -1); exchange.close(); });
    server.start();
    var request = java.net.http.HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/")).build();
    var client = java.net.http.HttpClient.newBuilder().proxy(java.net.http.HttpClient.Builder.NO_PROXY).build();
    assert client.send(request, java.net.http.HttpResponse.BodyHandlers.discarding()).statusCode() == 204;
    server.stop(0);
  }
}
