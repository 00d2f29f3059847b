package dev.serialize.internal.analysis;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.memory.HappensBefore;
import dev.serialize.internal.memory.Releases;
import dev.serialize.internal.memory.VectorClock;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Trait;
import dev.serialize.internal.result.Tally;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds two accesses to one place, one of them a write, that nothing orders. It keeps vector clocks
 * for threads and for what they synchronize on, and for each place the last write and the reads
 * since. Where an order is in doubt it assumes one, so it may miss a race but does not invent one.
 */
public final class RaceDetector extends HappensBefore implements Analysis {
  /** What becomes of a race. */
  public enum Use {
    /**
     * A warning, if it is in the user's own code and no sound idiom. Only a run's beginning is
     * watched.
     */
    OWN,
    /** Nothing. A search still needs to hear of {@link Conflicts}. */
    IGNORE,
    WARN,
    FAIL
  }

  private static final int MAX_RACES = 20;
  private static final int FEW_READERS = 16;

  /**
   * The events that {@link Use#OWN} looks at, so that it costs a long run neither time nor memory.
   */
  private static final int OWN_EVENTS = 200_000;

  private static final class Place {
    @Nullable Access write;
    final List<Access> reads = new ArrayList<>(1);

    /** Where each thread's read is, once there are many. */
    @Nullable Map<Task, Integer> readers;

    int readOf(Task task) {
      if (readers != null) {
        return readers.getOrDefault(task, -1);
      }
      int own = reads.size() - 1;
      while (own >= 0 && reads.get(own).task() != task) {
        own--;
      }
      return own;
    }

    void addRead(Access read) {
      reads.add(read);
      if (reads.size() > FEW_READERS) {
        readers = readers == null ? new HashMap<>() : readers;
        for (int i = readers.size(); i < reads.size(); i++) {
          readers.put(reads.get(i).task(), i);
        }
      }
    }
  }

  private static final class History extends Releases {
    final Map<Long, Place> places = new HashMap<>(4);
  }

  private final Use use;
  private long eventsLeft;

  /** Null unless the run is one of a search. */
  private @Nullable Conflicts conflicts;

  /**
   * The first access of the user's that is weaker than a volatile one, and yet no plain field's.
   */
  private @Nullable Site relaxed;

  /** The threads that are in an optimistic read of a {@code StampedLock}, and will check it. */
  private final Set<Task> optimists = new HashSet<>();

  private final Map<Set<Site>, Race> races = new LinkedHashMap<>();

  public RaceDetector(Use use) {
    this.use = use;
    eventsLeft = use == Use.OWN ? OWN_EVENTS : Long.MAX_VALUE;
  }

  @Override
  public void begin(Scheduler started) {
    super.begin(started);
    conflicts = started.rules.mode().searches() ? new Conflicts(started) : null;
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
    if (conflicts != null
        && target != null
        && task.id != Task.CLOCK
        && scheduler.threads.all().size() > 1) {
      conflicts.event(task, clock(task), op, target, detail, site);
    }
    if (relaxed == null
        && site.own
        && site.isRelaxed()
        && !op.isPlainAccess()
        && scheduler.threads.alive() > 1) {
      relaxed = site;
    }
    switch (op) {
      case READ, WRITE, INNER_READ, INNER_WRITE -> {
        // What a class initializer does comes before every use of the class. A call on a JDK object
        // is judged by the accesses inside it.
        if (task.atomic == 0
            && detail != Shadow.WHOLE
            && (!site.inside || task.jdkCall != Site.NONE)) {
          boolean write = op == Op.WRITE || op == Op.INNER_WRITE;
          if (write || !optimists.contains(task)) {
            access(task, requireNonNull(target), detail, write, site);
          }
          // Whoever sees an immutable object also sees what its final fields lead to.
          if (site.sound) {
            release(task, target, detail);
          } else if (!write) {
            acquire(task, target, detail);
          }
        }
      }
      case QUERY, CALL, RESUME -> {
        follow(task, op, target, detail, site);
        if (site.trait == Trait.READS_OPTIMISTICALLY) {
          optimists.add(task);
        } else if (requireNonNull(target).synchronizer != null) {
          optimists.remove(task);
        }
      }
      default -> follow(task, op, target, detail, site);
    }
  }

  @Override
  protected @Nullable Releases find(Shadow shadow) {
    return (Releases) shadow.history;
  }

  @Override
  protected Releases of(Shadow shadow) {
    return history(shadow);
  }

  private static History history(Shadow shadow) {
    if (shadow.history == null) {
      shadow.history = new History();
    }
    return (History) shadow.history;
  }

  private void access(Task task, Shadow target, long offset, boolean write, Site site) {
    VectorClock clock = clock(task);
    int epoch = clock.get(task.id);
    Place place = history(target).places.computeIfAbsent(offset, unused -> new Place());
    Access last = place.write;
    if (last != null
        && last.task() == task
        && last.epoch() == epoch
        && (!write || place.reads.isEmpty())) {
      return;
    }
    int own = place.readOf(task);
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
      place.readers = null;
      place.write = access;
    } else if (own >= 0) {
      place.reads.set(own, access);
    } else {
      place.addRead(access);
    }
  }

  private void check(Shadow target, Access earlier, Access later, VectorClock clock) {
    if (earlier.epoch() <= clock.get(earlier.task().id)
        || races.size() >= MAX_RACES
        || scheduler.phases.order(earlier.time(), earlier.site(), later.site())) {
      return;
    }
    Race race = new Race(target, earlier, later);
    if (conflicts != null && use != Use.IGNORE) {
      noteGap(race);
    }
    if (use != Use.OWN || race.concernsUser()) {
      races.putIfAbsent(new HashSet<>(List.of(earlier.site(), later.site())), race);
    }
    if (use == Use.FAIL) {
      scheduler.stop(
          Ending.failure(
              FailureKind.RACE,
              race.describe(),
              race.key(),
              List.of(later.task(), earlier.task())));
    }
  }

  private void noteGap(Race race) {
    JdkObject object = race.jdkObject();
    Site call =
        race.first().site().effect != Effect.NONE ? race.first().site() : race.second().site();
    if (!scheduler.rules.plainPoints()) {
      scheduler.gaps.add(Gap.RACE);
    }
    if (object != null) {
      scheduler.gaps.add(
          scheduler.rules.opensJdk() ? Gap.RACE_IN_JDK : Gap.CLOSED_CALLS, object.className);
    } else if (scheduler.rules.plainPoints() && call.effect != Effect.NONE) {
      scheduler.gaps.add(Gap.OPAQUE_CALLS, call.calledType());
    }
  }

  @Override
  public void addWarnings(Tally tally) {
    if (conflicts != null && relaxed != null && scheduler.rules.memory() == Rules.Memory.SC) {
      tally.hasRelaxedAccess = true;
      tally.warn(
          "relaxed",
          relaxed.subject
              + "() at "
              + relaxed
              + " lets a read be stale, which only memory=weak explores");
    }
    for (Race race : use == Use.FAIL || use == Use.IGNORE ? List.<Race>of() : races.values()) {
      if (!tally.races.containsKey(race.subject())) {
        tally.warnOfRace(race.subject(), Tally.RACE_WARNING + race.describe());
      }
    }
  }
}
