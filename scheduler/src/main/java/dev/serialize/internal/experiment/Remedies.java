package dev.serialize.internal.experiment;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Threads;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The small remedies. Each object serves one run. */
public final class Remedies {
  /** A thread that only goes back to sleep is not woken for ever. */
  private static final int MAX_WAKE_UPS = 20;

  private static final int TURN = 200;

  private Remedies() {}

  /** Ends a run where another remedy would have to step in. */
  public static Remedy abidingBy(Remedy remedy) {
    return new Remedy() {
      @Override
      public void begin(Scheduler started) {
        remedy.begin(started);
      }

      @Override
      public @Nullable Task steer(Candidates candidates, Task wanted) {
        return remedy.steer(candidates, wanted) == wanted ? wanted : null;
      }
    };
  }

  /** No thread that can run is held up: time passes only when all wait. */
  public static Remedy noDelay() {
    return new Remedy() {
      @Override
      public Task steer(Candidates candidates, Task wanted) {
        Task thread =
            wanted.id == Task.CLOCK
                ? Remedy.anyThread(candidates, task -> !task.op.givesWay())
                : null;
        return thread != null ? thread : wanted;
      }

      @Override
      public boolean allows(Choice.Topic kind) {
        return kind != Choice.Topic.DELAY;
      }
    };
  }

  /** Each choice of this kind takes its default: there is no collection, say, or no fault. */
  public static Remedy without(Choice.Topic rare) {
    return new Remedy() {
      @Override
      public boolean allows(Choice.Topic kind) {
        return kind != rare;
      }
    };
  }

  /**
   * The thread with this lineage waits at a site until the others have nothing left to do. A worker
   * may never be done, so they take turns, and for at most so many steps each time.
   *
   * @param site its key
   */
  public static Remedy goLast(long thread, long site, long patience) {
    return new Remedy() {
      private long waited;
      private @Nullable Task other;

      @Override
      public Task steer(Candidates candidates, Task wanted) {
        if (wanted.id == Task.CLOCK || wanted.lineage != thread || wanted.outerSite().key != site) {
          return wanted;
        }
        Task last = other;
        if (last == null || !last.isEnabled() || last.isIdle() || waited % TURN == 0) {
          other =
              Remedy.anyThread(
                  candidates, task -> mayGo(task, wanted) && last != null && task.id > last.id);
          other = other != null ? other : Remedy.anyThread(candidates, task -> mayGo(task, wanted));
        }
        Task first = candidates.sorted().get(0);
        Task next =
            ++waited > patience
                ? wanted
                : other != null ? other : first.id == Task.CLOCK ? first : wanted;
        waited = next == wanted ? 0 : waited;
        return next;
      }

      private static boolean mayGo(Task task, Task held) {
        return task != held && !task.isIdle();
      }
    };
  }

  /**
   * The threads that wait at a site get a signal when nothing else can happen.
   *
   * @param signal moves a thread from a condition to the queue of its lock, if it awaits one
   */
  public static Remedy wakeUp(Site site, Consumer<Thread> signal) {
    return new Remedy() {
      private @Nullable Scheduler scheduler;
      private int wakeUps;

      @Override
      public void begin(Scheduler started) {
        scheduler = started;
      }

      @Override
      public boolean rescue() {
        Threads threads = requireNonNull(scheduler).threads;
        List<Task> sleepers =
            threads.all().stream()
                .filter(task -> task.isDormant() && task.programSite == site)
                .toList();
        if (sleepers.isEmpty() || ++wakeUps > MAX_WAKE_UPS) {
          return false;
        }
        for (Task sleeper : sleepers) {
          signal.accept(sleeper.thread);
          threads.wakeForNoReason(sleeper);
        }
        return true;
      }
    };
  }
}
