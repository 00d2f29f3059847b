package shop;

public final class Stock {
  private int items;

  public synchronized void add() {
    items = Steps.next(items);
  }

  public synchronized int items() {
    return items;
  }
}
