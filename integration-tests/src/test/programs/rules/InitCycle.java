// expect: deadlock
/** Two class initializers need each other, and two threads begin at opposite ends. */
public class InitCycle {
  static class Left { static final Object VALUE = String.valueOf(Right.VALUE); }
  static class Right { static final Object VALUE = String.valueOf(Left.VALUE); }

  public static void main(String[] args) throws Exception {
    new Thread(() -> String.valueOf(Left.VALUE)).start();
    String.valueOf(Right.VALUE);
  }
}
