// expect: exception
import java.lang.ref.WeakReference;
/** A weak reference is tested and then read again. Any allocation can bring the collection that clears it in between. */
public class WeakReferenceReadTwice {
  static byte[] garbage;
  public static void main(String[] args) {
    WeakReference<StringBuilder> cached = new WeakReference<>(new StringBuilder());
    if (cached.get() != null) {
      for (int i = 0; i < 20; i++) garbage = new byte[100_000];
      cached.get().append("hit");
    }
  }
}
