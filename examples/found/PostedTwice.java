import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.*;
import java.util.concurrent.atomic.AtomicInteger;

/** The JDK: HttpURLConnection sends a POST again. With an argument, the server drops the first. */
public class PostedTwice {
  public static void main(String[] args) throws Exception {
    AtomicInteger posts = new AtomicInteger();
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", exchange -> {
      exchange.getRequestBody().readAllBytes();
      if (posts.incrementAndGet() == 1 && args.length > 0) throw new IOException("dropped");
      exchange.sendResponseHeaders(200, -1);
    });
    server.start();
    try {
      URLConnection post = URI.create("http://127.0.0.1:" + server.getAddress().getPort()).toURL().openConnection();
      post.setConnectTimeout(5_000);
      post.setReadTimeout(5_000);
      post.setDoOutput(true);
      post.getOutputStream().write(42);
      post.getInputStream().close();
    } catch (IOException failed) {
      System.out.println("try later");
    } finally {
      server.stop(0);
    }
    if (posts.get() > 1) throw new AssertionError("posted " + posts + " times");
  }
}
