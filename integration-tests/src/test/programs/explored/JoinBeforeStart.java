// outcomes: 2
// strategies: reach
/** A join returns at once if its thread has not been started yet. */
public class JoinBeforeStart {
  static Thread first;
  static Thread second;

  public static void main(String[] args) {
    second = new Thread(() -> System.out.println(first.isAlive()));
    first =
        new Thread(
            () -> {
              try {
                second.join();
              } catch (InterruptedException e) {
                throw new AssertionError(e);
              }
            });
    first.start();
    second.start();
  }
}
