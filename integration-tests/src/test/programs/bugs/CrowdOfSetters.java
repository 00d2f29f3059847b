// expect: exception
/** As with the stages, on volatiles, and with the checker started in the middle of the crowd. */
public class CrowdOfSetters {
  static volatile int a, b;

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < 100; i++) {
      new Thread(i == 50 ? () -> { assert a == 0 && b == 0 || a == 1 && b == -1; } : () -> { a = 1; b = -1; }).start();
    }
  }
}
