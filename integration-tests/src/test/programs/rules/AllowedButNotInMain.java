// expect: exception
// with: allow-uncaught=java.lang.*Exception
/** What ends the main thread is a failure whatever the option says. */
public class AllowedButNotInMain {
  public static void main(String[] args) {
    throw new IllegalStateException();
  }
}
