// expect: exception
/** A handler for all threads only logs, and even an exit from it must not hide the failure. */
public class DefaultHandlerHidesNothing {
  public static void main(String[] args) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler((thread, e) -> System.exit(0));
    new Thread(() -> { throw new IllegalStateException(); }).start();
  }
}
