// expect: pass
// with: jdk=open points=all
// runs: 5
// jvm: -Xshare:auto
import java.util.*;

/** Opens Collections in a new JVM. The rewriter itself uses one of its nested classes. */
public class FirstUseOfCollections {
  public static void main(String[] args) throws Exception {
    List<Integer> list = Collections.synchronizedList(new ArrayList<>());
    Thread other = new Thread(() -> list.add(1));
    other.start();
    list.addAll(Collections.nCopies(2, 0));
    other.join();
    assert list.size() == 3;
  }
}
