package shop;

public final class Tickets {
  private int left = 1;

  public void sell() {
    if (left > 0) {
      left--;
    }
  }

  public int left() {
    return left;
  }
}
