// expect: pass
// with: memory=weak
import java.nio.*;
import java.util.*;

/** The other thread writes the same values. A thread's own writes hide the first ones, however it makes them. */
public class UnhookedWritesAreSeen {
  int field;

  public static void main(String[] args) throws Exception {
    int[] filled = new int[1], copied = new int[1], wrapped = new int[1];
    IntBuffer buffer = IntBuffer.wrap(wrapped);
    UnhookedWritesAreSeen object = new UnhookedWritesAreSeen();
    new Thread(() -> { filled[0] = 1; copied[0] = 1; wrapped[0] = 1; object.field = 1; }).start();
    Thread.yield();
    switch (new Random().nextInt(4)) {
      case 0 -> { Arrays.fill(filled, 1); assert filled[0] == 1; }
      case 1 -> { System.arraycopy(new int[] {1}, 0, copied, 0, 1); assert copied[0] == 1; }
      case 2 -> { buffer.put(0, 1); assert wrapped[0] == 1; }
      default -> { UnhookedWritesAreSeen.class.getDeclaredField("field").setInt(object, 1); assert object.field == 1; }
    }
  }
}
