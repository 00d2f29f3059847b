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

/** However a thread-safe collection is read, what came before the write comes before the read. */
public class CollectionsPassOnAnOrder {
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

  static <C extends Collection<Integer>> void reads(Supplier<C> make, String how) throws Exception {
    C c = make.get();
    pass(
        () -> c.add(1),
        () ->
            switch (how) {
              case "stream" -> c.stream().anyMatch(x -> true);
              case "copy" -> !new ArrayList<>(c).isEmpty();
              case "each" -> {
                boolean[] any = {false};
                c.forEach(x -> any[0] = true);
                yield any[0];
              }
              case "iterator" -> c.iterator().hasNext();
              case "array" -> c.toArray().length > 0;
              case "concat" -> ("" + c).length() > 2;
              case "format" -> String.format("%s", c).length() > 2;
              case "split" -> c.spliterator().tryAdvance(x -> {});
              case "view" -> !Collections.unmodifiableCollection(c).isEmpty();
              case "flat" -> Stream.of(c).flatMap(Collection::stream).count() > 0;
              case "nested" -> List.of(c).toString().length() > 4;
              case "objects" -> Objects.toString(c).length() > 2;
              case "enumeration" -> Collections.enumeration(c).hasMoreElements();
              default -> throw new Error(how);
            });
  }

  static void earlyIterator() throws Exception {
    var q = new ConcurrentLinkedQueue<Integer>(List.of(0));
    var s = q.stream();
    boolean[] used = {false};
    pass(
        () -> q.add(1),
        () -> {
          if (used[0]) return false;
          used[0] = true;
          return s.count() > 1;
        });
  }

  static void entry() throws Exception {
    var m = new ConcurrentHashMap<Integer, Integer>(Map.of(1, 0));
    var e = m.entrySet().iterator().next();
    pass(() -> e.setValue(1), () -> m.get(1) == 1);
  }

  static void subMap() throws Exception {
    var m = new ConcurrentSkipListMap<Integer, Integer>();
    var v = m.headMap(5).keySet();
    pass(() -> m.put(1, 1), () -> v.contains(1));
  }

  static void descending() throws Exception {
    var m = new ConcurrentSkipListSet<Integer>();
    var v = m.descendingSet();
    pass(() -> v.add(1), () -> m.contains(1));
  }

  static void cowSub() throws Exception {
    var m = new CopyOnWriteArrayList<>(List.of(0));
    var v = m.subList(0, 1);
    pass(() -> v.set(0, 1), () -> m.get(0) == 1);
  }

  static void drain() throws Exception {
    var q = new LinkedBlockingQueue<Integer>(List.of(1));
    var r = new ConcurrentLinkedQueue<Integer>();
    pass(() -> q.drainTo(r), r::peek);
  }

  static void addAll() throws Exception {
    var q = new ConcurrentLinkedQueue<Integer>();
    pass(() -> Collections.addAll(q, 1), q::peek);
  }

  static void vector() throws Exception {
    var q = new Vector<Integer>();
    pass(() -> q.add(1), () -> ("" + q).length() > 2);
  }

  static void syncList() throws Exception {
    var q = Collections.synchronizedList(new ArrayList<Integer>());
    pass(
        () -> q.add(1),
        () -> {
          synchronized (q) {
            return q.stream().count() > 0;
          }
        });
  }

  static void buffer() throws Exception {
    var q = new StringBuffer();
    pass(() -> q.append('a'), () -> !("" + q).isEmpty());
  }

  static void bytes() throws Exception {
    var q = new ByteArrayOutputStream();
    var p = new PrintStream(q);
    pass(() -> p.print('a'), () -> q.size() > 0);
  }

  static void properties() throws Exception {
    var q = new Properties();
    pass(() -> q.setProperty("a", "b"), () -> !q.stringPropertyNames().isEmpty());
  }

  static void listeners() throws Exception {
    var s = new java.beans.PropertyChangeSupport(1);
    pass(() -> s.addPropertyChangeListener(e -> {}), () -> s.hasListeners(null));
  }

  public static void main(String[] args) throws Exception {
    List<Supplier<Collection<Integer>>> kinds =
        List.of(
            ConcurrentLinkedQueue::new,
            CopyOnWriteArrayList::new,
            LinkedBlockingQueue::new,
            ConcurrentHashMap::newKeySet,
            ConcurrentSkipListSet::new,
            PriorityBlockingQueue::new,
            LinkedTransferQueue::new);
    for (String how :
        "stream copy each iterator array concat format split view flat nested objects enumeration"
            .split(" ")) {
      for (Supplier<Collection<Integer>> kind : kinds) {
        reads(kind, how);
      }
    }
    earlyIterator();
    entry();
    subMap();
    descending();
    cowSub();
    drain();
    addAll();
    vector();
    syncList();
    buffer();
    bytes();
    properties();
    listeners();
  }
}
