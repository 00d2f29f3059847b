import static java.time.Duration.ofSeconds;

import dev.serialize.api.sim.*;
import java.time.Duration;
import java.util.*;
import java.util.concurrent.locks.*;

/** Runs the small simulation that its argument names. */
public class Simulations {
  interface Valve { void open(); void close(); }

  static class Account {
    final Lock lock = new ReentrantLock();
    int left = 10, right, up, down;

    synchronized void move() { left--; Thread.yield(); right++; }
    synchronized int total() { return left + right; }
    void shift() { lock.lock(); up++; Thread.yield(); down++; lock.unlock(); }
    int gap() { lock.lock(); try { return up - down; } finally { lock.unlock(); } }
  }

  static volatile boolean busy, broken;
  static volatile int inside;
  static int checks;

  static void say(String word) { System.out.print(word); }

  static void nap(long millis) {
    try { Thread.sleep(millis); } catch (InterruptedException e) { throw new AssertionError(e); }
  }

  static void twice(Runnable work) throws InterruptedException {
    Thread other = new Thread(work, "other");
    other.start();
    work.run();
    other.join();
  }

  static void queue() {
    RandomStream arrivals = Simulation.stream("arrivals"), service = Simulation.stream("service");
    Deque<Duration> line = new ArrayDeque<>();
    double[] waits = new double[2];
    SimProcess server = Simulation.process("server", () -> {
      while (true) {
        while (line.isEmpty()) Simulation.passivate();
        waits[0] += Simulation.now().minus(line.remove()).toNanos() / 1e9;
        waits[1]++;
        Simulation.hold(service.exponential(ofSeconds(1)));
      }
    });
    Simulation.process("source", () -> {
      while (true) {
        Simulation.hold(arrivals.exponential(ofSeconds(2)));
        line.add(Simulation.now());
        server.activate();
      }
    });
    Simulation.runUntil(ofSeconds(200_000));
    System.out.print(waits[0] / waits[1]);
  }

  static Valve valve() {
    return Simulation.protocol("valve", "closed").on("closed", "open", "opened").on("opened", "close", "closed").within("opened", ofSeconds(5))
        .watch(Valve.class, new Valve() { @Override public void open() { } @Override public void close() { } });
  }

  static void breakFor(long seconds) {
    Simulation.invariant("whole", () -> !broken).grace(ofSeconds(2));
    Simulation.process("fault", () -> { Simulation.hold(ofSeconds(1)); broken = true; Simulation.hold(ofSeconds(seconds)); broken = false; });
    Simulation.runUntil(ofSeconds(60));
    say("restored");
  }

  public static void main(String[] args) throws Exception {
    Account account = new Account();
    switch (args[0]) {
      case "queue" -> queue();
      case "ties" -> {
        new Thread(() -> { nap(1000); say("thread@" + Simulation.now() + " "); }).start();
        for (String name : List.of("first", "second")) Simulation.process(name, () -> { Simulation.hold(ofSeconds(1)); say(name + "@" + Simulation.now() + " "); });
        SimProcess late = Simulation.passiveProcess("late", () -> { say("late@" + Simulation.now()); Simulation.raise("alarm", () -> say(" handler")); });
        late.activateAt(ofSeconds(2));
        late.cancel();
        late.activateAfter(ofSeconds(3));
        Simulation.runUntil(ofSeconds(4));
        assert late.isTerminated();
      }
      case "exact" -> {
        new Thread(() -> { while (true) account.move(); }).start();
        List<String> times = new ArrayList<>();
        Simulation.passiveProcess("beat", () -> { while (true) { times.add(Simulation.now().toString()); Simulation.hold(ofSeconds(1)); } }).activateAt(ofSeconds(1));
        Simulation.runUntil(ofSeconds(3));
        say(String.join(" ", times));
      }
      case "priorities" -> {
        List<String> words = new Vector<>();
        Thread high = new Thread(() -> { for (int i = 0; i < 3; i++) words.add("high"); });
        high.setPriority(7);
        high.start();
        for (int i = 0; i < 3; i++) words.add("low");
        say(String.join(" ", words));
      }
      case "getters" -> {
        Simulation.invariant("balanced", () -> { checks++; return account.total() == 10 && account.gap() == 0; });
        twice(() -> { account.move(); account.shift(); });
        say(checks > 0 ? "checked" : "never checked");
      }
      case "watched", "unwatched" -> {
        if (args[0].equals("watched")) Simulation.invariant("balanced", () -> account.total() == 10 && account.gap() == 0);
        twice(() -> { for (int i = 0; i < 3; i++) { account.move(); say(Thread.currentThread().getName()); account.shift(); } });
        say(" " + System.nanoTime());
      }
      case "steps" -> {
        Object lock = new Object();
        new Thread(() -> { synchronized (lock) { nap(5000); } }, "holder").start();
        Snapshot snapshot = Simulation.step();
        while (snapshot.owners().isEmpty()) snapshot = Simulation.step();
        say(snapshot.threads().stream().map(Snapshot.ThreadView::name).toList() + " " + snapshot.owners());
      }
      case "streams" -> {
        twice(() -> { for (int i = 0; i < 5; i++) { account.move(); Math.random(); } });
        RandomStream stream = Simulation.stream("any");
        say(stream.uniform(0, 1) + " " + stream.normal(0, 1) + " " + stream.exponential(1));
      }
      case "exclusion" -> {
        Simulation.invariant("one at a time", () -> inside <= 1);
        twice(() -> { while (busy) Thread.yield(); busy = true; inside++; inside--; busy = false; });
      }
      case "grace" -> breakFor(2);
      case "late" -> breakFor(10);
      case "order" -> { Valve valve = valve(); valve.open(); valve.close(); valve.open(); valve.open(); }
      case "deadline" -> { Valve valve = valve(); valve.open(); nap(60_000); valve.close(); }
      case "alone" -> { Simulation.invariant("even", () -> checks % 2 == 0); checks = 1; checks = 2; }
      case "no-event" -> valve();
      case "no-state" -> Simulation.protocol("door", "shut").on("shut", "push", "ajar").within("ajra", ofSeconds(1)).event("push");
      case "put-off" -> { Account held = new Account(); Simulation.invariant("sum", () -> held.total() == 10); synchronized (held) { held.left = 0; nap(1000); System.exit(0); } }
      case "negative" -> { Simulation.process("tide", () -> Simulation.hold(ofSeconds(-1))); Simulation.runUntil(ofSeconds(1)); }
      case "past" -> { nap(2000); Simulation.passiveProcess("tide", () -> { }).activateAt(ofSeconds(1)); }
      case "throws" -> { Simulation.process("tide", () -> say("" + 1 / inside)); Simulation.runUntil(ofSeconds(1)); }
      case "endless" -> { while (true) { System.out.println("tick"); nap(3_600_000); } }
      default -> throw new IllegalArgumentException(args[0]);
    }
  }
}
