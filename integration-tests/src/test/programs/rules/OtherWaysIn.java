// expect: pass
import java.lang.invoke.*;
import java.util.*;
import java.util.concurrent.*;

/** Blocking methods reached by reflection, handles, references, subclasses and TimeUnit. */
public class OtherWaysIn {
  interface Nap { void take(long millis) throws InterruptedException; }

  static class Sleeper extends Thread {
    @Override public synchronized void start() { super.start(); }
    @Override public void run() { try { sleep(3_600_000); } catch (InterruptedException e) { throw new AssertionError(e); } }
  }

  public static void main(String[] args) throws Throwable {
    long start = System.nanoTime();
    Object lock = new Object();
    Thread.class.getMethod("sleep", long.class).invoke(null, 3_600_000L);
    MethodHandles.lookup().findStatic(Thread.class, "sleep", MethodType.methodType(void.class, long.class)).invokeExact(3_600_000L);
    Nap nap = Thread::sleep;
    nap.take(3_600_000);
    TimeUnit.HOURS.sleep(1);
    synchronized (lock) {
      Object.class.getMethod("wait", long.class).invoke(lock, 3_600_000L);
      TimeUnit.HOURS.timedWait(lock, 1);
      Runnable wake = lock::notifyAll;
      wake.run();
    }
    Sleeper sleeper = new Sleeper();
    Thread.class.getMethod("start").invoke(sleeper);
    TimeUnit.DAYS.timedJoin(sleeper, 1);
    List<Thread> more = List.of(new Sleeper(), new Sleeper());
    more.forEach(Thread::start);
    synchronized (more.get(0)) { more.get(0).join(); }
    synchronized (more.get(1)) { while (more.get(1).isAlive()) more.get(1).wait(); }
    assert TimeUnit.NANOSECONDS.toHours(System.nanoTime() - start) == 8;
    while (Thread.activeCount() > 1) Thread.yield();
  }
}
