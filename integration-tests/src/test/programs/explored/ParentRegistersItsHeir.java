// outcomes: 3
// strategies: reach
import java.util.concurrent.atomic.AtomicReference;

/** The superclass hands the object out, so another thread sees none, one not yet built, or all. */
public class ParentRegistersItsHeir {
  static final AtomicReference<Parent> registered = new AtomicReference<>();

  abstract static class Parent {
    Parent() {
      registered.set(this);
    }

    abstract long limit();
  }

  static class Heir extends Parent {
    final long limit;

    Heir(long limit) {
      this.limit = limit;
    }

    long limit() {
      return limit;
    }
  }

  public static void main(String[] args) {
    new Thread(() -> {
      Parent seen = registered.get();
      System.out.println(seen == null ? -1 : seen.limit());
    }).start();
    new Heir(5);
  }
}
