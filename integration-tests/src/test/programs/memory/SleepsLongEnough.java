// expect: pass
/** It is a race, but by default a first read does not miss what was written long ago. */
public class SleepsLongEnough {
  static int result;

  public static void main(String[] args) throws Exception {
    new Thread(() -> result = 1).start();
    Thread.sleep(1000);
    assert result == 1;
  }
}
