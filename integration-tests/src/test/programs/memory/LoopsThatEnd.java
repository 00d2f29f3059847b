// expect: pass
// with: memory=weak
import java.util.concurrent.atomic.*;

/** None of these loops can stay stale for ever: it synchronizes, or it has another way out. */
public class LoopsThatEnd {
  static final AtomicBoolean OPAQUE = new AtomicBoolean(), LAZY = new AtomicBoolean();
  static boolean plain;
  static int steps;

  static void step() { if (++steps == 12_000) plain = true; }

  public static void main(String[] args) throws Exception {
    int way = new java.util.Random().nextInt(6);
    Thread worker = new Thread(() -> {
      switch (way) {
        case 0 -> { while (!OPAQUE.getOpaque()) { } }
        case 1 -> { while (!LAZY.get()) Thread.onSpinWait(); }
        case 2 -> { while (!plain) synchronized (LoopsThatEnd.class) { } }
        case 3 -> { while (!plain) step(); }
        case 4 -> { for (int i = 0; i < 12_000 && !plain; i++) steps += i; }
        default -> { try { while (!plain) Thread.sleep(1); } catch (InterruptedException expected) { } }
      }
    });
    worker.start();
    Thread.yield();
    OPAQUE.setOpaque(true);
    LAZY.lazySet(true);
    plain = true;
    worker.interrupt();
    worker.join();
  }
}
