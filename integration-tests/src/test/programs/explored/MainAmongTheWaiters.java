// expect: pass
// outcomes: 4
// strategies: reach exitblock exitblock-rw
// The main thread is one of two that notify may wake, and either may then be first to the other lock.
public class MainAmongTheWaiters {
  static final Object lock = new Object();
  static final Object other = new Object();
  static int waiting;
  static String woken;
  static String first;

  static void await(String name) throws InterruptedException {
    synchronized (lock) {
      waiting++;
      lock.wait();
      if (woken == null) {
        woken = name;
        lock.notify();
      }
    }
    synchronized (other) {
      first = first == null ? name : first;
    }
  }

  public static void main(String[] args) throws Exception {
    Thread waiter =
        new Thread(
            () -> {
              try {
                await("waiter");
              } catch (InterruptedException e) {
                throw new AssertionError(e);
              }
            });
    Thread notifier =
        new Thread(
            () -> {
              try {
                Thread.sleep(10_000);
              } catch (InterruptedException e) {
                throw new AssertionError(e);
              }
              synchronized (lock) {
                lock.notify();
              }
            });
    waiter.start();
    notifier.start();
    await("main");
    waiter.join();
    System.out.println(woken + " " + first);
  }
}
