package dev.serialize.internal.runtime;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the livelocks in which threads do change things, but only ever back to how they were. Once
 * a run has grown long, each thread that runs takes fingerprints of its own stack and of all that
 * it can reach. If every thread that could still act keeps meeting fingerprints that it has had
 * before, the run goes round in circles. It only looks, so the schedule is the same without it.
 */
final class LivelockDetector {
  static final long FIRST_PROBE_WORK = 200_000;

  /** A run that still comes to new code is getting on, so no probe begins for this long. */
  private static final long WORK_AFTER_NEW_CODE = 100_000;

  /** Known fingerprints in a row after which a thread is taken to be circling. */
  private static final int REPEATS = 200;

  /**
   * Steps for which a probe rests before it believes that several threads circle. The strategy
   * meanwhile tries other orders of them, one of which may lead out.
   */
  private static final int PATIENT_STEPS = 8000;

  /** Fingerprints of one thread, all different, after which it is taken to be getting on. */
  private static final int MAX_STATES = 300;

  /** Switch points for which one probe lasts at most. */
  private static final int MAX_SAMPLES = 20_000;

  /** A new fingerprint counts for this many, and more if it is large, so progress ends a probe. */
  private static final int NEW_STATE_COST = 20;

  /** A thrifty probe may spend one on new fingerprints for so much of the run's work. */
  private static final int WORK_PER_COST = 400;

  /** It may walk one object for so much. */
  private static final int WORK_PER_OBJECT = 100;

  private static final class History {
    /** Each fingerprint, with the number of rests that came before it was first met. */
    final Map<Long, Integer> seen = new HashMap<>();

    int repeats;
  }

  private final Run run;

  /** Whether probes must cost less than the run. A schedule may end where a full probe ended it. */
  private final boolean isThrifty;

  private long nextProbe = FIRST_PROBE_WORK;
  private @Nullable Map<Task, History> histories;
  private int samples;
  private int spentOnNew;
  private int lives;
  private long delayed;
  private int rests;
  private long restsUntil;

  LivelockDetector(Run run, Rules rules) {
    this.run = run;
    isThrifty = rules.mode() == Rules.Mode.SAMPLE;
  }

  void consider(Task task, Site site) {
    // What an initializer reaches must not count, since it may be restored instead.
    if (isThrifty
        && task.atomic == 0
        && site instanceof CodeSite code
        && code.reachedIn != run.number) {
      code.reachedIn = run.number;
      forget();
      nextProbe = Math.max(nextProbe, run.scheduler.work() + WORK_AFTER_NEW_CODE);
    }
    // Going round in circles is what a control program is for.
    if (run.scheduler.work() >= nextProbe
        && (site.inProgram || site.inside)
        && run.scheduler.steps() >= restsUntil
        && !run.scheduler.processes.isUsed()
        && run.plan.rules().timing().until() == Scheduler.FOREVER) {
      sample(task);
    }
  }

  /** The program has used time, chance or input, of which fingerprints know nothing. */
  void forget() {
    if (histories != null) {
      histories = null;
      nextProbe = 2 * run.scheduler.work();
    }
  }

  private void sample(Task task) {
    if (histories == null) {
      histories = new HashMap<>();
      samples = 0;
      spentOnNew = 0;
      rests = 0;
      lives = lives();
      delayed = run.scheduler.delays.spent();
    } else if (lives != lives() || delayed != run.scheduler.delays.spent()) {
      // A start or an end is progress. A thread that is held up may bring some, once it can run.
      forget();
      return;
    }
    History history = histories.computeIfAbsent(task, unused -> new History());
    Fingerprint fingerprint =
        Fingerprint.withStack(
            run,
            isThrifty
                ? (int) Math.min(run.scheduler.work() / WORK_PER_OBJECT, Fingerprint.MAX_OBJECTS)
                : Fingerprint.MAX_OBJECTS);
    if (fingerprint == null || history.seen.size() > MAX_STATES) {
      forget();
      return;
    }
    Integer met = history.seen.putIfAbsent(fingerprint.hash(), rests);

    if (met == null) {
      histories.values().forEach(other -> other.repeats = 0);
    } else if (++history.repeats >= REPEATS && allCircle(histories)) {
      if (histories.size() == 1 || met < rests) {
        throw run.scheduler.end(livelock(histories));
      }
      rests++;
      restsUntil = run.scheduler.steps() + PATIENT_STEPS;
      histories.values().forEach(other -> other.repeats = 0);
    }
    int cost = met == null ? NEW_STATE_COST + fingerprint.size() / 8 : 1;
    samples += cost;
    spentOnNew += met == null ? cost : 0;
    if (samples > MAX_SAMPLES
        || isThrifty && spentOnNew > run.scheduler.work() / WORK_PER_COST
        || history.repeats > MAX_SAMPLES / 4) {
      forget();
    }
  }

  /** Grows whenever a thread starts or ends. */
  private int lives() {
    return 2 * run.scheduler.threads.all().size() - run.scheduler.threads.alive();
  }

  private boolean allCircle(Map<Task, History> known) {
    for (Task task : run.scheduler.threads.all()) {
      History history = known.get(task);
      boolean mayAct =
          !task.hasEnded()
              && (history != null
                  || task.isEnabled()
                  || task.hasTimer()
                  || run.isWokenByItself(task));
      if (mayAct && (history == null || history.repeats < REPEATS)) {
        return false;
      }
    }
    return true;
  }

  private Ending livelock(Map<Task, History> known) {
    List<Task> circling =
        run.scheduler.threads.all().stream()
            .filter(task -> known.containsKey(task) && !task.hasEnded())
            .toList();
    String names =
        circling.stream().map(task -> '"' + task.name() + '"').collect(Collectors.joining(", "));
    String message =
        names
            + (circling.size() == 1 ? " goes" : " go")
            + " through the same states again and again";
    return Ending.failure(FailureKind.LIVELOCK, message, "", circling);
  }
}
