// expect: exception
/** Initializers of different classes do not exclude each other. */
public class InitializersLoseAnUpdate {
  static int registered;

  static class First {
    static final int NUMBER = registered++;
  }

  static class Second {
    static final int NUMBER = registered++;
  }

  public static void main(String[] args) throws Exception {
    Thread other = new Thread(() -> new First());
    other.start();
    new Second();
    other.join();
    assert First.NUMBER != Second.NUMBER;
  }
}
