package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.Tools;
import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.runtime.Run;
import dev.serialize.internal.session.Subject;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** A test as the subject of a search. It notes what its runs show, beyond whether they fail. */
final class WatchedTest implements Subject.Test {
  /** If this many runs from the first on fail an assumption, it does not depend on the schedule. */
  private static final int ABORTS = 10;

  private final Subject test;
  private @Nullable TestAbortedException abort;
  private volatile String progress = "";
  private int aborts;
  private boolean completed;
  private boolean threads;

  WatchedTest(Subject test) {
    this.test = test;
  }

  @Override
  public boolean mayExit() {
    return false;
  }

  @Override
  public Program in(ClassLoader loader) {
    Program program = test.in(loader);
    return () -> {
      if (!threads) {
        Scheduler scheduler = requireNonNull(Run.published()).scheduler;
        scheduler.watch(new Starts(scheduler));
      }
      try {
        program.run();
        completed = true;
      } catch (TestAbortedException e) {
        abort = e;
        aborts++;
      }
    };
  }

  /** Takes what its campaign says of itself. */
  void noteProgress(String line) {
    progress = line;
  }

  /** Ends a line of progress. Any thread may ask. */
  String describe() {
    return progress.isEmpty() ? ", in its first run" : ": " + progress;
  }

  /** An earlier search has executed the test to its end. */
  void follows(boolean hadThreads) {
    completed = true;
    threads |= hadThreads;
  }

  /** Whether the test has started a thread. */
  boolean hasThreads() {
    return threads;
  }

  /** Why no run has executed the test to its end; null if one has, or has failed. */
  @Nullable TestAbortedException abort() {
    return completed ? null : abort;
  }

  /** Whether further runs would only be aborted too. */
  boolean isHopeless() {
    return !completed && (aborts >= ABORTS || abort instanceof EngineTest.Skipped);
  }

  /** One thread that a framework starts for a timeout leaves the test with a single schedule. */
  private final class Starts implements Listener {
    private final Scheduler scheduler;

    Starts(Scheduler scheduler) {
      this.scheduler = scheduler;
    }

    @Override
    public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
      if (op == Op.START && !threads && !task.isJvm()) {
        threads = scheduler.threads.alive() > 2 || !Tools.isFrameworkAtWork();
      }
    }

    @Override
    public boolean needsEveryShadow() {
      return false;
    }
  }
}
