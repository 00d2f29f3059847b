// expect: exception
// explore: not complete
import java.util.*;

/** A test and an addition, both made through reflection, let two threads add. */
public class ReflectionOnAList {
  static Object call(Object target, String name, Object... arguments) {
    try {
      Class<?>[] types = arguments.length == 0 ? new Class<?>[0] : new Class<?>[] {Object.class};
      return List.class.getMethod(name, types).invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void main(String[] args) throws Exception {
    List<String> names = new ArrayList<>();
    Runnable add = () -> { if ((Boolean) call(names, "isEmpty")) call(names, "add", "Ada"); };
    Thread other = new Thread(add);
    other.start();
    add.run();
    other.join();
    assert names.size() == 1 : names;
  }
}
