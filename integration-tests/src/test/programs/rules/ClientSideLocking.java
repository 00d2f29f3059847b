// expect: pass
import java.util.*;

/** The program locks JDK objects whose own methods are synchronized. */
public class ClientSideLocking {
  public static void main(String[] args) throws Exception {
    Hashtable<String, Integer> table = new Hashtable<>(Map.of("n", 0));
    Vector<Integer> vector = new Vector<>();
    StringBuffer text = new StringBuffer();
    List<Integer> list = Collections.synchronizedList(new ArrayList<>());
    Thread other = new Thread(() -> { table.merge("n", 1, Integer::sum); vector.add(0); text.append('x'); list.add(1); });
    other.start();
    synchronized (table) { table.put("n", table.get("n") + 1); }
    synchronized (vector) { int size = vector.size(); vector.add(size); assert vector.size() == size + 1; }
    synchronized (text) { text.append('a').append('b'); }
    synchronized (list) { for (int item : list) assert item == 1; }
    other.join();
    assert table.get("n") == 2 && text.indexOf("ab") >= 0;
  }
}
