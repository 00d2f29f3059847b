package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Sites;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the busy waits that write, and yet leave the heap as they found it, such as a loop that
 * takes a permit and gives it back. {@link Spins} then lets the time pass quickly.
 *
 * <p>That changes the run, so it rests only on what is the same in every JVM and mode: counts of
 * turns, and the objects that the loop's own variables and the statics lead to.
 */
final class Polling {
  /** Turns of a loop before its first probe. Each later probe waits four times as long. */
  private static final int FIRST_PROBE = 2048;

  /**
   * Known states in a row after which a loop is taken to poll, and new ones after which it is not.
   */
  private static final int EVIDENCE = 6;

  /** One thread's stay in one loop. */
  static final class Stay {
    long turns;
    long nextProbe = FIRST_PROBE;
    @Nullable Set<Long> states;
    int repeats;
    int news;

    /** When it last met a new state. */
    long since;
  }

  /** One thread's loops. */
  static final class Loops {
    final IdentityHashMap<Site, Stay> stays = new IdentityHashMap<>();

    /** The objects in the variables of the loop at whose head it is. */
    final List<Object> roots = new ArrayList<>();

    @Nullable Site site;
    Stay stay = new Stay();
  }

  private final Run run;

  /** Counts the turns of all loops, so that a short run pays for nothing. */
  int turns;

  Polling(Run run) {
    this.run = run;
  }

  void root(Object object) {
    if (run.running.loops != null) {
      run.running.loops.roots.add(object);
    }
  }

  /** The running thread has used chance or a file, of which the heap shows nothing. */
  void forget() {
    Loops loops = run.running.loops;
    if (loops != null && LoopHooks.wantsRoots) {
      loops.stays.values().forEach(Polling::endProbe);
    }
  }

  /**
   * Counts a turn of a loop that keeps nothing in its variables. Returns whether to {@link #probe}.
   *
   * @param entering whether the thread has come from outside the loop
   */
  boolean countTurn(int number, boolean entering) {
    if (turns < FIRST_PROBE) {
      turns++;
      return false;
    }
    ProgramThread thread = run.running;
    if (thread.loops == null) {
      thread.loops = new Loops();
    }
    Loops loops = thread.loops;
    Site site = Sites.get(number);
    if (loops.site != site) {
      loops.site = site;
      Gate.beginQuiet();
      loops.stay = loops.stays.computeIfAbsent(site, unused -> new Stay());
      Gate.endQuiet();
    }
    Stay stay = loops.stay;
    if (entering) {
      stay.turns = 0;
      stay.nextProbe = FIRST_PROBE;
      stay.states = null;
    }
    boolean probes = ++stay.turns >= stay.nextProbe;
    if (!probes && LoopHooks.wantsRoots) {
      loops.roots.clear();
    }
    return probes;
  }

  /** Compares the state at the head of the loop with the earlier ones. */
  void probe(Site site) {
    Loops loops = requireNonNull(run.running.loops);
    Stay stay = loops.stay;
    Task task = run.task();
    Set<Long> states = stay.states;
    if (!run.scheduler.spins.mayWaitForTime(task) || run.resources.isActive()) {
      endProbe(stay);
    } else if (states == null) {
      // The roots come with the next turn.
      stay.states = new HashSet<>();
      stay.repeats = 0;
      stay.news = 0;
      LoopHooks.wantsRoots = true;
    } else {
      int most = (int) Math.min(stay.turns / 4, Fingerprint.MAX_OBJECTS);
      Fingerprint state = Fingerprint.withRoots(run, loops.roots, most);
      if (state == null || states.add(state.hash())) {
        stay.repeats = 0;
        stay.since = run.scheduler.clock.now();
        if (state == null || ++stay.news > EVIDENCE) {
          endProbe(stay);
        }
      } else if (++stay.repeats >= EVIDENCE) {
        stay.news = 0;
        run.scheduler.spins.polled(task, stay.since, site);
      }
    }
    loops.roots.clear();
  }

  private static void endProbe(Stay stay) {
    stay.states = null;
    stay.nextProbe = Math.max(FIRST_PROBE, 4 * stay.turns);
  }
}
