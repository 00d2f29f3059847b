// expect: exception
/** The crowd's two writes are plain. */
public class CrowdOnPlainFields {
  static int a, b;

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < 50; i++) new Thread(() -> { a = 1; b = 1; }).start();
    new Thread(() -> { assert a <= b; }).start();
  }
}
