import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** Tells from the memory that it takes whether an initializer was executed. */
public class ShowsRestoring {
  static class Costly {
    static long sum;
    static Object garbage;

    static {
      for (int i = 0; i < 20; i++) sum += ((int[]) (garbage = new int[1 << 20])).length;
      garbage = null;
    }
  }

  public static void main(String[] args) {
    ThreadMXBean bean = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = bean.getCurrentThreadAllocatedBytes();
    assert Costly.sum == 20 << 20;
    System.out.print(bean.getCurrentThreadAllocatedBytes() - before > 40 << 20 ? "executed" : "restored");
  }
}
