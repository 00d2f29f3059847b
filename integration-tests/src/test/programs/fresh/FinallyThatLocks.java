// expect: pass
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

/** Daemons are left inside finally blocks, monitors and JDK callbacks. None of their code may run on. */
public class FinallyThatLocks {
  static final Object LOCK = new Object();

  static void daemon(Runnable body) {
    Thread t = new Thread(body);
    t.setDaemon(true);
    t.start();
  }

  public static void main(String[] args) throws Exception {
    daemon(() -> { try { synchronized (LOCK) { LockSupport.park(); } } finally { System.out.println("finally"); } });
    daemon(() -> new ConcurrentHashMap<Integer, Integer>().computeIfAbsent(1, key -> { while (true) LockSupport.park(); }));
    daemon(() -> System.err.printf("%s", new Object() { @Override public String toString() { while (true) LockSupport.park(); } }));
    new Timer(true).schedule(new TimerTask() { @Override public void run() { } }, 1, 1);
    Thread.sleep(5);
  }
}
