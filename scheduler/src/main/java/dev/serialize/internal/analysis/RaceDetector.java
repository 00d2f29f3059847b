package dev.serialize.internal.analysis;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.result.Tally;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jspecify.annotations.Nullable;

/**
 * Finds two accesses to one place, one of them a write, that nothing orders. It keeps vector clocks
 * for threads and for what they synchronize on, and for each place the last write and the reads
 * since. Where an order is in doubt it assumes one, so it may miss a race but does not invent one.
 */
public final class RaceDetector implements Analysis {
  /** What becomes of a race. */
  public enum Use {
    /**
     * A warning, if it is in the user's own code and no sound idiom. Only a run's beginning is
     * watched.
     */
    OWN,
    WARN,
    FAIL
  }

  private static final int MAX_RACES = 20;

  /**
   * The events that {@link Use#OWN} looks at, so that it costs a long run neither time nor memory.
   */
  private static final int OWN_EVENTS = 200_000;

  // What threads synchronize on in an object, other than its volatile fields.
  private static final long CALLS = Shadow.WHOLE;
  private static final long MONITOR = -2;
  private static final long SIGNALS = -3;
  private static final long SUBMISSIONS = -4;
  private static final long INITIALIZER = -5;

  private static final class Place {
    @Nullable Access write;
    final List<Access> reads = new ArrayList<>(1);
  }

  private static final class History {
    final Map<Long, VectorClock> released = new HashMap<>(2);
    final Map<Long, Place> places = new HashMap<>(4);
  }

  private final Use use;
  private long eventsLeft;
  private final ThreadClocks clocks = new ThreadClocks();

  /** All input and output counts as one channel. */
  private final VectorClock outside = new VectorClock();

  private final Map<Set<Site>, Race> races = new LinkedHashMap<>();

  @SuppressWarnings("NullAway.Init") // begin() comes before the first event.
  private Scheduler scheduler;

  public RaceDetector(Use use) {
    this.use = use;
    eventsLeft = use == Use.OWN ? OWN_EVENTS : Long.MAX_VALUE;
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
  }

  @Override
  public boolean seesAllAccesses() {
    return eventsLeft > 0;
  }

  @Override
  public boolean seesInsideJdk() {
    return eventsLeft > 0;
  }

  @Override
  public boolean needsEveryShadow() {
    return eventsLeft > 0;
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (--eventsLeft < 0) {
      return;
    }
    switch (op) {
      case READ, WRITE, INNER_READ, INNER_WRITE -> {
        // What a class initializer does comes before every use of the class. A call on a JDK object
        // is judged by the accesses inside it.
        if (task.atomic == 0
            && detail != Shadow.WHOLE
            && (!site.inside || task.jdkCall != Site.NONE)) {
          access(
              task, requireNonNull(target), detail, op == Op.WRITE || op == Op.INNER_WRITE, site);
        }
      }
      case ENTER, WAKE -> acquire(task, target, MONITOR);
      case EXIT, WAIT -> release(task, target, MONITOR);
      case VOLATILE_READ -> acquire(task, target, detail);
      case VOLATILE_WRITE -> {
        exchange(task, target, detail);
        handOver(task, site);
      }
      case QUERY, INNER_USE -> acquire(task, target, CALLS);
      case CALL, RESUME -> exchange(task, target, CALLS);
      case RETURN -> {
        if (detail == 1) {
          release(task, target, CALLS);
        }
      }
      case INTERRUPT, UNPARK -> release(task, target, SIGNALS);
      case PARK -> acquire(task, task.self, SIGNALS);
      case CHECK_INTERRUPT -> {
        if (target != null && target.task != null && target.task.isInterrupted()) {
          acquire(task, target, SIGNALS);
        }
      }
      case IO -> {
        clocks.of(task).join(outside);
        publish(task, outside);
      }
      case CLASS_READY -> {
        if (detail == 1) {
          release(task, target, INITIALIZER);
        } else {
          acquire(task, target, INITIALIZER);
        }
      }
      case START, JOIN, INSPECT, SHUTDOWN ->
          clocks.follow(task, op, target, detail, scheduler.threads.all());
      default -> {}
    }
  }

  private static History history(Shadow shadow) {
    if (shadow.history == null) {
      shadow.history = new History();
    }
    return (History) shadow.history;
  }

  /** JDK 17 puts a task from outside into a fork-join queue by a plain write, which has no hook. */
  private void handOver(Task task, Site site) {
    if (site.className.equals("java.util.concurrent.ForkJoinPool$WorkQueue")) {
      if (task.thread instanceof ForkJoinWorkerThread) {
        acquire(task, scheduler.clockTask.self, SUBMISSIONS);
      } else {
        release(task, scheduler.clockTask.self, SUBMISSIONS);
      }
    }
  }

  private void acquire(Task task, @Nullable Shadow target, long key) {
    VectorClock released =
        target == null || target.history == null ? null : history(target).released.get(key);
    if (released != null) {
      clocks.of(task).join(released);
    }
  }

  private void release(Task task, @Nullable Shadow target, long key) {
    if (target != null) {
      publish(task, history(target).released.computeIfAbsent(key, unused -> new VectorClock()));
    }
  }

  private void exchange(Task task, @Nullable Shadow target, long key) {
    acquire(task, target, key);
    release(task, target, key);
  }

  private void publish(Task task, VectorClock into) {
    into.join(clocks.of(task));
    clocks.of(task).advance(task.id);
  }

  private void access(Task task, Shadow target, long offset, boolean write, Site site) {
    VectorClock clock = clocks.of(task);
    int epoch = clock.get(task.id);
    Place place = history(target).places.computeIfAbsent(offset, unused -> new Place());
    Access last = place.write;
    if (last != null
        && last.task() == task
        && last.epoch() == epoch
        && (!write || place.reads.isEmpty())) {
      return;
    }
    int own = place.reads.size() - 1;
    while (own >= 0 && place.reads.get(own).task() != task) {
      own--;
    }
    if (!write && own >= 0 && place.reads.get(own).epoch() == epoch) {
      return;
    }
    Access access =
        new Access(
            task,
            epoch,
            write,
            site.inside ? task.jdkCall : site,
            site.inside ? site : null,
            List.copyOf(task.locks),
            scheduler.clock.now());
    if (last != null) {
      check(target, last, access, clock);
    }
    if (write) {
      place.reads.forEach(read -> check(target, read, access, clock));
      place.reads.clear();
      place.write = access;
    } else if (own >= 0) {
      place.reads.set(own, access);
    } else {
      place.reads.add(access);
    }
  }

  private void check(Shadow target, Access earlier, Access later, VectorClock clock) {
    if (earlier.epoch() <= clock.get(earlier.task().id)
        || races.size() >= MAX_RACES
        || scheduler.phases.order(earlier.time(), earlier.site(), later.site())) {
      return;
    }
    Race race = new Race(target, earlier, later);
    if (use != Use.OWN || race.concernsUser()) {
      races.putIfAbsent(new HashSet<>(List.of(earlier.site(), later.site())), race);
    }
    if (use == Use.FAIL) {
      scheduler.stop(
          Ending.failure(
              Ending.Kind.RACE,
              race.describe(),
              race.key(),
              List.of(later.task(), earlier.task())));
    }
  }

  @Override
  public void addWarnings(Tally tally) {
    for (Race race : use == Use.FAIL ? List.<Race>of() : races.values()) {
      String key = Tally.RACE + race.subject();
      if (!tally.warnings.containsKey(key)) {
        tally.warn(key, Tally.RACE_WARNING + race.describe());
      }
    }
  }
}
