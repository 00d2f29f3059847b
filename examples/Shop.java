import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;

public class Shop {
  static final AtomicInteger charges = new AtomicInteger();

  static void serve(ServerSocket server) {
    while (!server.isClosed()) {
      try (Socket customer = server.accept()) {
        customer.setSoTimeout(5_000);
        if (customer.getInputStream().read() >= 0) {
          charges.incrementAndGet();
          customer.getOutputStream().write(1);
        }
      } catch (IOException broken) {
        // The customer will try again.
      }
    }
  }

  static void pay() {
    for (int attempt = 0; attempt < 3; attempt++) {
      try (Socket shop = new Socket(InetAddress.getLoopbackAddress(), 8080)) {
        shop.setSoTimeout(10_000);
        shop.getOutputStream().write(42);
        if (shop.getInputStream().read() == 1) {
          return;
        }
      } catch (IOException broken) {
        // Try again.
      }
    }
  }

  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(8080, 5, InetAddress.getLoopbackAddress())) {
      new Thread(() -> serve(server), "shop").start();
      pay();
      assert charges.get() <= 1 : "charged " + charges + " times";
    }
  }
}
