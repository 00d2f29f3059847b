/** Each access has the lock, and yet a deposit can be lost. */
public class Wallet {
  private int balance;

  public Wallet(int balance) {
    this.balance = balance;
  }

  public synchronized int balance() {
    return balance;
  }

  public void deposit(int amount) {
    set(balance() + amount);
  }

  private synchronized void set(int amount) {
    balance = amount;
  }
}
