// outcomes: 3
// strategies: reach
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The list is read through a call on Object, and through a concatenation. */
public class PrintsASharedList {
  public static void main(String[] args) {
    List<Integer> list = new CopyOnWriteArrayList<>();
    new Thread(() -> list.add(1)).start();
    String first = ((Object) list).toString();
    System.out.println(first + list);
  }
}
