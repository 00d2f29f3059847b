/** Names, values, messages and sources that would be markup or terminal commands: </script><b>. */
public class Hostile {
  static final String TEXT = "</script><img src=x onerror=\"document.title='run'\">\u001b[31m\n/*DATA*/";

  static volatile String note;
  static volatile Object trap;

  public static void main(String[] args) throws Exception {
    Thread thread = new Thread(() -> {
      note = TEXT; // </script><img src=x>
      trap = new Hostile();
      System.out.println(TEXT);
      throw new IllegalStateException(TEXT + "漢".repeat(150));
    }, TEXT);
    thread.start();
    thread.join();
  }

  @Override
  public String toString() {
    throw new AssertionError("a report called toString");
  }

  @Override
  public int hashCode() {
    throw new AssertionError("a report called hashCode");
  }
}
