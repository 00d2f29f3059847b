import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicLong;
import org.jctools.maps.NonBlockingHashMapLong;
import org.jctools.queues.*;
import org.jetbrains.lincheck.datastructures.*;

/**
 * Has Lincheck's model checker test one class, with its default options, and prints the verdict and
 * how many objects it made. A second argument limits the number of scenarios.
 */
public class LincheckClasses {
  static final AtomicLong MADE = new AtomicLong();

  public static class Counted { Counted() { MADE.incrementAndGet(); } }

  public static class Counter extends Counted {
    final NotSafe.Counter it = new NotSafe.Counter();
    @Operation public int next() { return it.next(); }
  }

  @Param(name = "n", gen = IntGen.class, conf = "1:2")
  public static class Names extends Counted {
    final NotSafe.Names it = new NotSafe.Names();
    @Operation public boolean register(@Param(name = "n") int n) { return it.register(n == 1 ? "a" : "b"); }
  }

  @Param(name = "n", gen = IntGen.class, conf = "1:2")
  public static class Torn extends Counted {
    final NotSafe.Torn it = new NotSafe.Torn();
    @Operation public void move(@Param(name = "n") int n) { it.move(n); }
    @Operation public Object where() { return it.where(); }
  }

  public static class LateFlush extends Counted {
    final NotSafe.LateFlush it = new NotSafe.LateFlush();
    @Operation public void add() { it.add(); }
    @Operation public void flush() { it.flush(); }
    @Operation public int flushed() { return it.flushed(); }
  }

  @Param(name = "n", gen = IntGen.class, conf = "1:2")
  public static class Stack extends Counted {
    final Safe.Stack<Integer> it = new Safe.Stack<>();
    @Operation public void push(@Param(name = "n") int n) { it.push(n); }
    @Operation public Integer pop() { return it.pop(); }
  }

  @Param(name = "n", gen = IntGen.class, conf = "1:2")
  public abstract static class OfMap extends Counted {
    final Map<Integer, Integer> it;
    OfMap(Map<Integer, Integer> it) { this.it = it; }
    @Operation public Integer put(@Param(name = "n") int key, @Param(name = "n") int value) { return it.put(key, value); }
    @Operation public Integer get(@Param(name = "n") int key) { return it.get(key); }
    @Operation public Integer remove(@Param(name = "n") int key) { return it.remove(key); }
  }

  @Param(name = "n", gen = IntGen.class, conf = "1:2")
  public abstract static class OfQueue extends Counted {
    final Queue<Integer> it;
    OfQueue(Queue<Integer> it) { this.it = it; }
    @Operation public boolean offer(@Param(name = "n") int n) { return it.offer(n); }
    @Operation public Integer poll() { return it.poll(); }
    @Operation public Integer peek() { return it.peek(); }
  }

  @Param(name = "n", gen = IntGen.class, conf = "1:2") public static class Hash extends OfMap { public Hash() { super(new HashMap<>()); } }
  @Param(name = "n", gen = IntGen.class, conf = "1:2") public static class ConcurrentHash extends OfMap { public ConcurrentHash() { super(new ConcurrentHashMap<>()); } }
  @Param(name = "n", gen = IntGen.class, conf = "1:2") public static class Linked extends OfQueue { public Linked() { super(new ConcurrentLinkedQueue<>()); } }
  @Param(name = "n", gen = IntGen.class, conf = "1:2") public static class Mpsc extends OfQueue { public Mpsc() { super(new MpscArrayQueue<>(4)); } }
  @Param(name = "n", gen = IntGen.class, conf = "1:2") public static class Spsc extends OfQueue { public Spsc() { super(new SpscArrayQueue<>(4)); } }

  @Param(name = "n", gen = IntGen.class, conf = "1:2")
  public static class LongMap extends Counted {
    final NonBlockingHashMapLong<Integer> it = new NonBlockingHashMapLong<>();
    @Operation public Integer put(@Param(name = "n") int key, @Param(name = "n") int value) { return it.put(key, (Integer) value); }
    @Operation public Integer get(@Param(name = "n") int key) { return it.get(key); }
    @Operation public Integer remove(@Param(name = "n") int key) { return it.remove(key); }
  }

  @Param(name = "n", gen = IntGen.class, conf = "1:2")
  public static class Deque extends Counted {
    final ConcurrentLinkedDeque<Integer> it = new ConcurrentLinkedDeque<>();
    @Operation public void addFirst(@Param(name = "n") int n) { it.addFirst(n); }
    @Operation public void addLast(@Param(name = "n") int n) { it.addLast(n); }
    @Operation public Integer peekFirst() { return it.peekFirst(); }
    @Operation public Integer peekLast() { return it.peekLast(); }
    @Operation public Integer pollFirst() { return it.pollFirst(); }
    @Operation public Integer pollLast() { return it.pollLast(); }
  }

  public static void main(String[] args) throws Exception {
    ModelCheckingOptions options = new ModelCheckingOptions();
    if (args.length > 1) options.iterations(Integer.parseInt(args[1]));
    String verdict = "pass";
    try {
      options.check(Class.forName("LincheckClasses$" + args[0]));
    } catch (AssertionError e) {
      System.err.println(e.getMessage());
      verdict = "fail";
    }
    System.out.println(verdict + " " + MADE);
    System.exit(0);
  }
}
