// expect: exception
// with: points=sync
import java.lang.invoke.*;
import java.util.concurrent.atomic.*;

/** Accesses through a VarHandle and a field updater are switch points. */
public class HandleCheckThenAct {
  static final AtomicIntegerFieldUpdater<HandleCheckThenAct> UPDATER = AtomicIntegerFieldUpdater.newUpdater(HandleCheckThenAct.class, "count");
  volatile int count;

  public static void main(String[] args) throws Exception {
    VarHandle handle = MethodHandles.lookup().findVarHandle(HandleCheckThenAct.class, "count", int.class);
    HandleCheckThenAct box = new HandleCheckThenAct();
    Thread t = new Thread(() -> UPDATER.incrementAndGet(box));
    t.start();
    handle.setVolatile(box, (int) handle.getVolatile(box) + 1);
    t.join();
    assert box.count == 2;
  }
}
