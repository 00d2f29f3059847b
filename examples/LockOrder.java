/** Two transfers lock the same two accounts in opposite order. It almost always works. */
public class LockOrder {
  static class Account {
    int balance = 100;

    synchronized void deposit(int amount) {
      balance += amount;
    }

    synchronized void transferTo(Account other, int amount) {
      balance -= amount;
      other.deposit(amount);
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Account checking = new Account();
    Account savings = new Account();
    Thread saver = new Thread(() -> checking.transferTo(savings, 10), "saver");
    saver.start();
    savings.transferTo(checking, 20);
    saver.join();
  }
}
