import java.time.Instant;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

/**
 * Classes whose results or arguments are beans with no equals. Each has a lost update that shows only
 * through such a bean. A subclass Locked is thread-safe, and must pass.
 */
public class Beans {
  public static class Snapshot {
    private long total;
    private long takenAt;
    private UUID id;
    public long getCount() { return total; }
    public long getTakenAt() { return takenAt; }
    public UUID getId() { return id; }
  }

  public static class Item {
    private String name, mail;
    private int count;
    public void setName(String name) { this.name = name; }
    public void setCount(int count) { this.count = count; }
    public void setMail(String mail) { if (!mail.contains("@")) throw new IllegalArgumentException(); this.mail = mail; }
  }

  /** The count stands beside a time and a random id. */
  public static class Stats {
    private final AtomicLong count = new AtomicLong();
    public void record() { count.set(count.get() + 1); }
    public Snapshot snapshot() { Snapshot s = new Snapshot(); s.total = count.get(); s.takenAt = System.nanoTime(); s.id = UUID.randomUUID(); return s; }
    public static class Locked extends Stats { public synchronized void record() { super.record(); } }
  }

  /** The count lies in a cycle of beans, behind a wrapped map. */
  public static class Tree {
    public static class Leaf { public Root root; public int count; }
    public static class Root { private final Map<String, Set<Leaf>> leaves = new HashMap<>(); public Map<String, Set<Leaf>> leaves() { return leaves; } }
    private volatile int count;
    public void grow() { count++; }
    public List<Root> roots() {
      Root root = new Root(); Leaf leaf = new Leaf(); leaf.root = root; leaf.count = count;
      root.leaves.put("all", Collections.unmodifiableSet(new HashSet<>(List.of(leaf, new Leaf()))));
      return Collections.unmodifiableList(List.of(root));
    }
    public static class Locked extends Tree { public synchronized void grow() { super.grow(); } }
  }

  /** The beans that it hands out are its own, and go on changing. */
  public static class Registry {
    public static class Entry { private int hits; private Instant seen; public int getHits() { return hits; } public Instant getSeen() { return seen; } }
    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    public void hit(String key) { Entry entry = entries.computeIfAbsent(key, k -> new Entry()); entry.hits++; entry.seen = Instant.now(); }
    public synchronized Entry find(String key) { return entries.get(key); }
    public synchronized void drop(String key) { entries.remove(key); }
    public static class Locked extends Registry { public synchronized void hit(String key) { super.hit(key); } }
  }

  /** Its report differs by itself in one entry, and in another only after stamp. */
  public static class Report {
    private volatile long value;
    public void add() { value++; }
    public synchronized void stamp() { value = System.nanoTime(); }
    public Map<String, Object> report() { return Map.of("value", value, "hash", new Object().hashCode()); }
    public static class Locked extends Report { public synchronized void add() { super.add(); } }
  }

  /** Two tickets must never be equal, though they hold the time. */
  public static class Tickets {
    public record Ticket(String id) {}
    private volatile int count;
    public Ticket next() { return new Ticket(System.currentTimeMillis() + "-" + ++count); }
    public static class Locked extends Tickets { public synchronized Ticket next() { return super.next(); } }
  }

  /** It does nothing with an item until that is filled in, and one of the setters refuses a guess. */
  public static class Cart {
    private final Map<String, Integer> counts = new ConcurrentHashMap<>();
    public void add(Item item) { if (item.count > 0) counts.put(item.name, count(item.name) + item.count); }
    public int count(String name) { return counts.getOrDefault(name, 0); }
    public static class Locked extends Cart { public synchronized void add(Item item) { super.add(item); } }
  }

  /** It needs a list of nested beans with two different names. */
  public static class Bank {
    public static class Route { public String from, to; }
    public static class Order { private Route route; public Order route(Route route) { this.route = route; return this; } }
    private volatile int moved;
    public void move(List<Order> orders) { Route r = orders.get(0).route; if (r != null && !r.from.equals(r.to)) moved++; }
    public int moved() { return moved; }
  }

  /** Thread-safe. Its receipt keeps a count of retries to itself, and no guess makes redeem act. */
  public static class Receipts {
    public static class Receipt { private int number, retries; public int getNumber() { return number; } }
    private final AtomicInteger last = new AtomicInteger();
    public Receipt next() { Receipt r = new Receipt(); do { r.retries++; r.number = last.get() + 1; } while (!last.compareAndSet(r.number - 1, r.number)); return r; }
    public boolean redeem(String code) { return code.length() == 12 && last.decrementAndGet() > 0; }
  }
}
