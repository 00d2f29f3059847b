// expect: pass
// runs: 30
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;

/** Finds a deadlock of its own making through the JVM's management beans, and breaks it. */
public class WatchdogSeesThreads {
  static final Object MONITOR = new Object();
  static final ReentrantLock LOCK = new ReentrantLock();
  static final CountDownLatch BOTH = new CountDownLatch(2);

  static void monitorFirst() {
    synchronized (MONITOR) {
      try {
        BOTH.countDown();
        BOTH.await();
        LOCK.lockInterruptibly();
      } catch (InterruptedException broken) {
        // The watchdog has spoken.
      }
    }
  }

  static void lockFirst() {
    LOCK.lock();
    try {
      BOTH.countDown();
      BOTH.await();
      synchronized (MONITOR) {
        LOCK.unlock();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  static boolean isIn(StackTraceElement[] stack, String method) {
    return Arrays.stream(stack).anyMatch(frame -> frame.getMethodName().equals(method));
  }

  public static void main(String[] args) throws Exception {
    ThreadMXBean bean = ManagementFactory.getThreadMXBean();
    int before = bean.getThreadCount();
    Thread first = new Thread(WatchdogSeesThreads::monitorFirst, "first");
    Thread second = new Thread(WatchdogSeesThreads::lockFirst, "second");
    first.start();
    second.start();
    while (bean.findDeadlockedThreads() == null) {
      Thread.sleep(100);
    }
    Thread.sleep(500);
    assert bean.findDeadlockedThreads().length == 2 && bean.findMonitorDeadlockedThreads() == null;
    assert bean.getThreadCount() == before + 2;
    assert Arrays.stream(bean.getAllThreadIds()).anyMatch(id -> id == first.getId());
    assert bean.getThreadCpuTime(first.getId()) >= 0;

    ThreadInfo blocked = bean.getThreadInfo(new long[] {second.getId()}, true, true)[0];
    assert blocked.getThreadState() == Thread.State.BLOCKED : blocked;
    assert blocked.getThreadId() == second.getId() && blocked.getLockOwnerId() == first.getId();
    assert blocked.getLockInfo().getIdentityHashCode() == System.identityHashCode(MONITOR);
    assert blocked.getLockedSynchronizers().length == 1 && isIn(blocked.getStackTrace(), "lockFirst");
    assert bean.getThreadInfo(first.getId()).getLockOwnerName().equals("second");
    assert Arrays.stream(bean.dumpAllThreads(true, false))
        .anyMatch(info -> info.getThreadName().equals("first") && info.getLockedMonitors().length == 1);
    assert isIn(Thread.getAllStackTraces().get(first), "monitorFirst");
    assert first.getStackTrace()[0].getMethodName().equals("park");

    first.interrupt();
    first.join();
    second.join();
    assert bean.getThreadInfo(first.getId()) == null && first.getStackTrace().length == 0;
  }
}
