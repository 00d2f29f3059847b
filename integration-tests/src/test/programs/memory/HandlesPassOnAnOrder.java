// expect: pass
// with: memory=weak races=fail
import java.lang.invoke.*;

/** One side of each volatile access goes through a method handle, or through a thread's own field. */
public class HandlesPassOnAnOrder {
  static volatile boolean ready;
  static int data;

  public static void main(String[] args) throws Throwable {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    int way = new java.util.Random().nextInt(4);
    MethodHandle setter = way == 0 ? lookup.findStaticSetter(HandlesPassOnAnOrder.class, "ready", boolean.class)
        : way == 1 ? lookup.findStaticVarHandle(HandlesPassOnAnOrder.class, "ready", boolean.class).toMethodHandle(VarHandle.AccessMode.SET_VOLATILE) : null;
    MethodHandle getter = way == 2 ? lookup.findStaticGetter(HandlesPassOnAnOrder.class, "ready", boolean.class) : null;
    Thread main = Thread.currentThread();
    new Thread(() -> {
      data = 1;
      try {
        if (setter != null) setter.invoke(true);
        else if (way == 3) main.setName("ready");
        else ready = true;
      } catch (Throwable e) {
        throw new AssertionError(e);
      }
    }).start();
    Thread.yield();
    boolean seen = getter != null ? (boolean) getter.invoke() : way == 3 ? main.getName().equals("ready") : ready;
    assert !seen || data == 1;
  }
}
