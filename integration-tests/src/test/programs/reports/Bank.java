/** Two transfers take the same two locks in opposite order. */
public class Bank {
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

  public static void main(String[] args) throws Exception {
    Account alice = new Account();
    Account bob = new Account();
    Thread teller = new Thread(() -> alice.transferTo(bob, 10), "teller");
    teller.start();
    bob.transferTo(alice, 20);
    teller.join();
    System.out.println(alice.balance + " " + bob.balance);
  }
}
