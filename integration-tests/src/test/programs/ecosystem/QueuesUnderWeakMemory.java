// expect: pass
// with: memory=weak
// needs: org.jctools:jctools-core:4.0.5
import java.util.*;
import org.jctools.queues.*;
import org.jctools.queues.atomic.*;

/** Lock-free queues on release stores and plain reads. Each item arrives whole, once, and in its producer's order. */
public class QueuesUnderWeakMemory {
  static class Item { int producer, number; }

  public static void main(String[] args) throws Exception {
    int kind = new Random().nextInt(12);
    Queue<Item> queue = switch (kind) {
      case 0 -> new SpscArrayQueue<>(4);
      case 1 -> new SpscLinkedQueue<>();
      case 2 -> new SpscUnboundedArrayQueue<>(2);
      case 3 -> new SpscAtomicArrayQueue<>(4);
      case 4 -> new SpmcArrayQueue<>(2);
      case 5 -> new MpscArrayQueue<>(2);
      case 6 -> new MpscLinkedQueue<>();
      case 7 -> new MpscUnboundedArrayQueue<>(2);
      case 8 -> new MpscChunkedArrayQueue<>(2, 8);
      case 9 -> new MpmcArrayQueue<>(2);
      case 10 -> new MpmcAtomicArrayQueue<>(2);
      default -> new MpmcUnboundedXaddArrayQueue<>(2);
    };
    int producers = kind < 5 ? 1 : 2, each = 6 / producers;
    for (int p = 0; p < producers; p++) {
      int producer = p;
      new Thread(() -> {
        for (int i = 1; i <= each; i++) {
          Item item = new Item();
          item.producer = producer;
          item.number = i;
          while (!queue.offer(item)) Thread.yield();
        }
      }).start();
    }
    int[] last = new int[producers];
    for (int i = 0; i < 6; i++) {
      Item item;
      while ((item = queue.poll()) == null) Thread.yield();
      assert item.number == ++last[item.producer] : "queue " + kind;
    }
    assert queue.poll() == null;
  }
}
