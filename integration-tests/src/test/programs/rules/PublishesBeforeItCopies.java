// expect: exception
// with: memory=sc
/** The larger table is seen before the JDK has copied the old one into it. */
public class PublishesBeforeItCopies {
  static volatile int[] table = {7};

  public static void main(String[] args) {
    new Thread(() -> {
      assert table[0] == 7;
    }).start();
    int[] old = table;
    int[] larger = new int[2];
    table = larger;
    System.arraycopy(old, 0, larger, 0, 1);
  }
}
