// expect: pass
// with: races=fail
// runs: 30
import java.io.*;
import java.lang.invoke.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
import java.util.stream.*;

/** Each order that the synchronizers, atomics and fences of the JDK promise. */
public class SynchronizersPassOnAnOrder {
  static class Box {
    int value;

    Box() {
      value = 1;
    }
  }

  interface Act {
    void run() throws Exception;
  }

  interface Find {
    Object get() throws Exception;
  }

  static int data;

  static Thread start(Act act) {
    Thread t =
        new Thread(
            () -> {
              try {
                act.run();
              } catch (Exception e) {
                throw new AssertionError(e);
              }
            });
    t.start();
    return t;
  }

  /** The box is ordered if one thread has released, and the other has then acquired. */
  static void pass(Act release, Find acquire) throws Exception {
    Box box = new Box();
    Thread writer =
        start(
            () -> {
              box.value = 2;
              release.run();
            });
    for (int i = 0; i < 4; i++) {
      Object seen = acquire.get();
      if (seen != null && !seen.equals(false)) {
        box.value++;
        break;
      }
      Thread.yield();
    }
    writer.join();
  }

  int flag;
  volatile int updated;

  static void property() throws Exception {
    pass(() -> System.setProperty("order.x", "true"), () -> Boolean.getBoolean("order.x"));
  }

  static void atomicArray() throws Exception {
    var q = new AtomicReferenceArray<Integer>(1);
    pass(() -> q.lazySet(0, 1), () -> q.get(0));
  }

  static void adder() throws Exception {
    var q = new LongAdder();
    pass(q::increment, () -> q.sum() > 0);
  }

  static void updater() throws Exception {
    var o = new SynchronizersPassOnAnOrder();
    var u = AtomicIntegerFieldUpdater.newUpdater(SynchronizersPassOnAnOrder.class, "updated");
    pass(() -> u.set(o, 1), () -> o.updated == 1);
  }

  static void latch() throws Exception {
    var q = new CountDownLatch(1);
    pass(q::countDown, () -> q.getCount() == 0);
  }

  static void semaphore() throws Exception {
    var q = new Semaphore(0);
    pass(q::release, q::tryAcquire);
  }

  static void phaser() throws Exception {
    var root = new Phaser();
    var q = new Phaser(root, 1);
    pass(q::arrive, () -> root.awaitAdvance(0) > 0);
  }

  static void phaserSiblings() throws Exception {
    var root = new Phaser();
    var a = new Phaser(root, 1);
    var b = new Phaser(root, 1);
    pass(a::arrive, () -> b.arriveAndAwaitAdvance() > 0);
  }

  static void barrier() throws Exception {
    Box box = new Box();
    var q = new CyclicBarrier(2, () -> box.value++);
    pass(
        () -> {
          q.await();
          data = box.value;
        },
        () -> q.await() + box.value);
  }

  static void exchanger() throws Exception {
    var q = new Exchanger<Integer>();
    pass(() -> q.exchange(1), () -> q.exchange(2));
  }

  static void synchronous() throws Exception {
    var q = new SynchronousQueue<Integer>();
    pass(() -> q.put(1), q::take);
  }

  static void synchronousBack() throws Exception {
    var q = new SynchronousQueue<Integer>();
    pass(
        q::take,
        () -> {
          q.put(1);
          return true;
        });
  }

  static void readWrite() throws Exception {
    var l = new ReentrantReadWriteLock();
    int[] f = {0};
    pass(
        () -> {
          l.writeLock().lock();
          f[0] = 1;
          l.writeLock().unlock();
        },
        () -> {
          l.readLock().lock();
          try {
            return f[0] == 1;
          } finally {
            l.readLock().unlock();
          }
        });
  }

  static void stampedView() throws Exception {
    var l = new StampedLock();
    int[] f = {0};
    pass(
        () -> {
          l.asWriteLock().lock();
          f[0] = 1;
          l.asWriteLock().unlock();
        },
        () -> {
          long s = l.readLock();
          try {
            return f[0] == 1;
          } finally {
            l.unlockRead(s);
          }
        });
  }

  static void optimistic() throws Exception {
    var l = new StampedLock();
    int[] f = {0};
    pass(
        () -> {
          long s = l.writeLock();
          f[0] = 1;
          l.unlockWrite(s);
        },
        () -> {
          long s = l.tryOptimisticRead();
          int seen = f[0];
          return l.validate(s) && seen == 1;
        });
  }

  static void condition() throws Exception {
    var l = new ReentrantLock();
    var c = l.newCondition();
    int[] f = {0};
    pass(
        () -> {
          l.lock();
          f[0] = 1;
          c.signal();
          l.unlock();
        },
        () -> {
          l.lock();
          try {
            while (f[0] == 0) c.await();
            return true;
          } finally {
            l.unlock();
          }
        });
  }

  static void ownSync() throws Exception {
    class Gate extends AbstractQueuedSynchronizer {
      protected int tryAcquireShared(int n) {
        return getState() == 1 ? 1 : -1;
      }

      protected boolean tryReleaseShared(int n) {
        setState(1);
        return true;
      }
    }
    var g = new Gate();
    pass(
        () -> g.releaseShared(1),
        () -> {
          g.acquireShared(1);
          return true;
        });
  }

  static void fences() throws Exception {
    SynchronizersPassOnAnOrder o = new SynchronizersPassOnAnOrder();
    VarHandle h =
        MethodHandles.lookup().findVarHandle(SynchronizersPassOnAnOrder.class, "flag", int.class);
    pass(
        () -> {
          VarHandle.releaseFence();
          h.setOpaque(o, 1);
        },
        () -> {
          boolean b = (int) h.getOpaque(o) == 1;
          VarHandle.acquireFence();
          return b;
        });
  }

  static void bufferHandle() throws Exception {
    var b = java.nio.ByteBuffer.allocateDirect(16);
    VarHandle h =
        MethodHandles.byteBufferViewVarHandle(int[].class, java.nio.ByteOrder.nativeOrder());
    var d = b.duplicate();
    pass(() -> h.setVolatile(b, 0, 1), () -> (int) h.getVolatile(d, 0) == 1);
  }

  static void reflection() throws Exception {
    SynchronizersPassOnAnOrder o = new SynchronizersPassOnAnOrder();
    var f = SynchronizersPassOnAnOrder.class.getDeclaredField("updated");
    pass(() -> f.setInt(o, 1), () -> o.updated == 1);
  }

  static void classValue() throws Exception {
    var v =
        new ClassValue<Box>() {
          protected Box computeValue(Class<?> c) {
            return new Box();
          }
        };
    Thread t =
        start(
            () -> {
              int x = v.get(Box.class).value;
            });
    data = v.get(Box.class).value;
    t.join();
  }

  static void referenceQueue() throws Exception {
    var q = new java.lang.ref.ReferenceQueue<Object>();
    var r = new java.lang.ref.WeakReference<Object>(q, q);
    pass(r::enqueue, q::poll);
  }

  static void interrupt() throws Exception {
    Thread main = Thread.currentThread();
    pass(
        main::interrupt,
        () -> {
          try {
            new CountDownLatch(1).await();
            return false;
          } catch (InterruptedException e) {
            return true;
          }
        });
  }

  static void alive() throws Exception {
    Box box = new Box();
    Thread t = start(() -> box.value++);
    while (t.isAlive()) Thread.yield();
    box.value++;
    Thread u = start(() -> box.value++);
    while (u.getState() != Thread.State.TERMINATED) Thread.yield();
    box.value++;
  }

  static void pipe() throws Exception {
    var out = new PipedOutputStream();
    var in = new PipedInputStream(out);
    pass(
        () -> {
          out.write(1);
          out.close();
        },
        in::read);
  }

  static void nioPipe() throws Exception {
    var p = java.nio.channels.Pipe.open();
    pass(
        () -> p.sink().write(java.nio.ByteBuffer.allocate(1)),
        () -> p.source().read(java.nio.ByteBuffer.allocate(1)));
  }

  public static void main(String[] args) throws Exception {
    property();
    atomicArray();
    adder();
    updater();
    latch();
    semaphore();
    phaser();
    phaserSiblings();
    barrier();
    exchanger();
    synchronous();
    synchronousBack();
    readWrite();
    stampedView();
    optimistic();
    condition();
    ownSync();
    fences();
    bufferHandle();
    reflection();
    classValue();
    referenceQueue();
    interrupt();
    alive();
    pipe();
    nioPipe();
  }
}
