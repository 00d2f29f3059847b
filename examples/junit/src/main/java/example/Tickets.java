package example;

import java.util.concurrent.atomic.AtomicInteger;

/** Sells a fixed number of tickets, in one correct way and one that is not. */
public final class Tickets {
  private final AtomicInteger left;

  public Tickets(int count) {
    left = new AtomicInteger(count);
  }

  public boolean sell() {
    return left.getAndUpdate(count -> Math.max(0, count - 1)) > 0;
  }

  /** Another thread can come between the check and the sale. */
  public boolean sellHastily() {
    if (left.get() == 0) {
      return false;
    }
    left.decrementAndGet();
    return true;
  }

  public int left() {
    return left.get();
  }
}
