// expect: pass
// jdk: 21
import com.sun.net.httpserver.HttpServer;
import java.net.*;
import java.net.http.*;
/** The JDK's HTTP client calls its HTTP server twice at once. */
public class JdkHttpRoundTrip {
  public static void main(String[] args) throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", exchange -> {
      exchange.sendResponseHeaders(200, 2);
      exchange.getResponseBody().write("ok".getBytes());
      exchange.close();
    });
    server.start();
    try (HttpClient client = HttpClient.newHttpClient()) {
      HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.getAddress().getPort())).build();
      var first = client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
      var second = client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
      assert (first.get().body() + second.get().body()).equals("okok");
    } finally {
      server.stop(0);
    }
  }
}
