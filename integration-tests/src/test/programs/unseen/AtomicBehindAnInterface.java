// expect: exception
// with: points=sync
// explore: not complete
// never-says: no switch point
import java.util.concurrent.atomic.*;

/** The interface is implemented by final methods of the JDK, as Netty's attributes are. */
public class AtomicBehindAnInterface {
  interface Attribute<T> {
    T get();

    void set(T value);
  }

  static class Slot<T> extends AtomicReference<T> implements Attribute<T> {}

  public static void main(String[] args) throws Exception {
    Attribute<Integer> hits = new Slot<>();
    hits.set(0);
    Runnable hit = () -> hits.set(hits.get() + 1);
    Thread other = new Thread(hit);
    other.start();
    hit.run();
    other.join();
    assert hits.get() == 2 : hits.get();
  }
}
