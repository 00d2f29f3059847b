package shop;

import java.util.ServiceLoader;

public class Stock implements Source {
  private int count;

  public static long sources() { return ServiceLoader.load(Source.class).stream().map(ServiceLoader.Provider::get).count(); }

  /** Returns 2, unless an update is lost. */
  public int addTwo() throws InterruptedException {
    Thread other = new Thread(() -> count++);
    other.start();
    count++;
    other.join();
    return count;
  }
}
