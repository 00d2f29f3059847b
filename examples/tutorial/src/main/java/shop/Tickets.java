package shop;

import java.util.concurrent.atomic.AtomicInteger;

public class Tickets {
  private final AtomicInteger left;

  public Tickets(int count) {
    left = new AtomicInteger(count);
  }

  public boolean sell() {
    if (left.get() == 0) return false;
    left.decrementAndGet();
    return true;
  }

  public int left() {
    return left.get();
  }
}
