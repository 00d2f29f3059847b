/** Three things for a review to find. */
public class Account {
  private long balance;

  public synchronized void deposit(long amount) {
    balance += amount;
    notifyAll();
  }

  public synchronized void withdraw(long amount) throws InterruptedException {
    if (balance < amount) {
      wait();
    }
    balance -= amount;
  }

  public synchronized void transfer(Account to, long amount) throws InterruptedException {
    withdraw(amount);
    to.deposit(amount);
  }

  public long balance() {
    return balance;
  }
}
