package samples;

import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.function.IntSupplier;

/** Code for the passes to rewrite. It is outside our own packages, which they leave alone. */
public final class Samples {
  private Samples() {}

  /** Monitors, left in every way. */
  public static class Monitors implements Serializable {
    int count;

    public int block(Object lock) {
      synchronized (lock) {
        return count++;
      }
    }

    public synchronized long method(long wide) {
      return wide > 0 ? wide : -wide;
    }

    public static synchronized void ofClass() {}

    public synchronized void throwing() {
      throw new IllegalStateException();
    }

    public int nested(Object first, Object second) {
      synchronized (first) {
        for (int i = 0; i < 3; i++) {
          synchronized (second) {
            try {
              if (first.equals(i)) {
                break;
              }
            } catch (RuntimeException e) {
              return -1;
            }
          }
        }
      }
      return 0;
    }

    public void waits() throws InterruptedException {
      synchronized (this) {
        while (count == 0) {
          wait();
        }
      }
    }
  }

  /** Every kind of access. */
  public static class Accesses {
    private static final VarHandle PLAIN = handle();
    static int shared;
    final int fixed;
    volatile long wide;
    int plain;

    public Accesses() {
      fixed = PLAIN.hashCode();
    }

    private static VarHandle handle() {
      try {
        return MethodHandles.lookup().findVarHandle(Accesses.class, "plain", int.class);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("no field", e);
      }
    }

    public long fields() {
      wide = plain + (long) fixed;
      shared = 1;
      return wide;
    }

    public double elements(double[] values) {
      values[1] = values[0] + 1;
      return values[1];
    }

    public boolean indirect() {
      return PLAIN.compareAndSet(this, 0, 1);
    }
  }

  /** Calls into the JDK, direct and indirect. */
  @SuppressWarnings("UnnecessaryStringBuilder") // The builders are what is being rewritten.
  public static class Calls {
    public int shared(AtomicInteger counter) {
      return counter.addAndGet(2);
    }

    public boolean attempt(Lock lock) {
      return lock.tryLock();
    }

    public boolean handsOver(List<String> into, List<String> from) {
      return into.addAll(from);
    }

    public String builds(int number) {
      return new StringBuilder().append(number).toString();
    }

    public long timed() throws InterruptedException {
      Thread.sleep(0);
      return System.nanoTime();
    }

    public int hashes(Object object) {
      return object.hashCode();
    }

    public IntSupplier refers(AtomicInteger counter) {
      return counter::incrementAndGet;
    }

    public Object reflects() throws ReflectiveOperationException {
      return Class.forName("java.lang.String").getMethod("length").invoke("four");
    }

    public Object allocates(boolean array) {
      return array ? new int[1] : new StringBuilder(String.valueOf(new Object()));
    }
  }

  /** Each kind of loop. */
  public static class Loops {
    volatile boolean stop;
    int sum;

    public void spins() {
      while (!stop) {
        Thread.onSpinWait();
      }
    }

    public void counted(int to) {
      for (int i = 0; i < to; i++) {
        sum += i;
      }
    }

    public int keepsState(int from) {
      int n = from;
      while (n > 1) {
        n = n % 2 == 0 ? n / 2 : 3 * n + 1;
      }
      return n;
    }
  }

  /** Static state. */
  public static class Statics {
    public static int next = 7;

    private Statics() {}

    public static int take() {
      return next++;
    }
  }

  /** Another class's use of that. */
  public static class UsesStatics {
    public int reads() {
      return Statics.next;
    }
  }
}
