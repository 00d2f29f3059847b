import com.sun.net.httpserver.HttpServer;
import java.net.*;
import java.net.http.*;
import java.time.Duration;
import java.util.concurrent.*;

/** The JDK: a request's timeout ends with the headers. With an argument, the server sends no body. */
public class SilentBody {
  public static void main(String[] args) throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", exchange -> {
      exchange.sendResponseHeaders(200, 1);
      exchange.getResponseBody().flush();
      if (args.length > 0) return;
      exchange.getResponseBody().write(42);
      exchange.close();
    });
    server.start();
    URI uri = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    HttpRequest request = HttpRequest.newBuilder(uri).timeout(Duration.ofSeconds(1)).build();
    try {
      HttpClient.newHttpClient().sendAsync(request, HttpResponse.BodyHandlers.ofString()).get(90, TimeUnit.SECONDS);
    } catch (ExecutionException failed) {
      System.out.println("try later");
    } finally {
      server.stop(0);
    }
  }
}
