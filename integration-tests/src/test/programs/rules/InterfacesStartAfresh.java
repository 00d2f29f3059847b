// expect: pass
// runs: 5
/** An interface's field is 0 until it is set, in every run, and a lambda initializes its interface. */
public class InterfacesStartAfresh {
  static int early = -1;

  interface Task {
    int VALUE = compute();

    void run();

    default void twice() {}
  }

  static int compute() {
    early = Task.VALUE;
    return 1;
  }

  public static void main(String[] args) {
    Task task = () -> {};
    assert early == 0 : early;
    task.run();
  }
}
