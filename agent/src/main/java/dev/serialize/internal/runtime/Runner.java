package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.CoroutineHooks;
import dev.serialize.internal.bridge.FileHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.GroupHooks;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.LoaderHooks;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.bridge.MonitorHooks;
import dev.serialize.internal.bridge.ShowHooks;
import dev.serialize.internal.bridge.SystemHooks;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.bridge.WorldHooks;
import dev.serialize.internal.engine.Engine;
import dev.serialize.internal.engine.FiberEngine;
import dev.serialize.internal.engine.ThreadEngine;
import dev.serialize.internal.engine.ThreadInternals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Faults;
import dev.serialize.internal.model.StaleRead;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.rewrite.Limits;
import dev.serialize.internal.rewrite.OpenedClasses;
import dev.serialize.internal.rewrite.Transformer;
import dev.serialize.internal.watch.ProbeFile;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Performs runs, one at a time, each in a fresh world. */
public final class Runner {
  /** Runs that fibers could not carry, beyond one in four, after which they are not tried again. */
  private static final int PINNED_TOLERANCE = 8;

  private final Limits limits;
  private final OpenedClasses classes;
  private final Initializers initializers;
  private final ThreadGroup group = Thread.currentThread().getThreadGroup();
  private @Nullable Engine fibers;
  private boolean awaitsThreads = true;
  private boolean mayExit = true;
  private List<String> allowedUncaught = List.of();
  private @Nullable Path probes;
  private @Nullable Consumer<String> welcome;
  private @Nullable Snapshots snapshots;
  private @Nullable LongPredicate meantToEnd;
  private long spoilers;
  private long salt;
  private boolean restores;
  private long pinned;
  private long carried;
  private long patience;

  private Runner(Transformer transformer, Initializers initializers) {
    limits = transformer.limits;
    classes = transformer.opened;
    this.initializers = initializers;
  }

  /** Connects the bridge to the handlers, and returns the JVM's one runner. */
  public static Runner install(Instrumentation instrumentation, Transformer transformer) {
    ThreadInternals.install();
    Initializers initializers = new Initializers(instrumentation);
    InitHooks.handler = initializers;
    MonitorHooks.handler = new MonitorHandler();
    ThreadHooks.handler = new ThreadHandler();
    GroupHooks.handler = new ThreadDumps();
    FileHooks.handler = new FileHandler();
    AccessHooks.handler = new AccessHandler();
    CallHooks.handler = new CallHandler();
    InsideHooks.handler = new InsideHandler();
    LoaderHooks.handler = new LoaderHandler();
    LoaderHooks.locks = JdkAccess.offset(JdkName.LOADING_LOCKS);
    ShowHooks.handler = new ShowHandler();
    CoroutineHooks.handler = new CoroutineHandler();
    LoopHooks.handler = new LoopHandler();
    ValueHooks.handler = new ValueHandler();
    WorldHooks.handler = new WorldHandler();
    SystemHooks.handler = new SystemHandler();
    return new Runner(transformer, initializers);
  }

  /** Chooses the engine. Returns false if fibers are asked for and this JVM has none. */
  public boolean useFibers(boolean wanted) {
    fibers = !wanted ? null : fibers != null ? fibers : FiberEngine.create();
    pinned = 0;
    carried = 0;
    return !wanted || fibers != null;
  }

  public boolean usesFibers() {
    return fibers != null;
  }

  /** Sets the file for the next runs' probes; null for none. */
  public void setProbes(@Nullable Path file) {
    probes = file;
  }

  /** Sets whether a run goes on until all threads but daemons have ended, as a JVM does. */
  public void setAwaitsThreads(boolean awaits) {
    awaitsThreads = awaits;
  }

  /** Whether a run passes if it exits with status 0 before its main thread has ended. */
  public void setMayExit(boolean may) {
    mayExit = may;
  }

  /** Names by lineage the threads that a test must not leave waiting for ever. */
  public void setMeantToEnd(@Nullable LongPredicate threads) {
    meantToEnd = threads;
  }

  /** Whether this JVM has gone on making runs after one had changed it for good. */
  public boolean isUsedSpoilt() {
    return spoilers > 1;
  }

  /**
   * Lets peers from outside reach the runs' servers. The consumer gets what the user should know of
   * that.
   */
  public void welcomeOutsiders(Consumer<String> say) {
    welcome = say;
  }

  /** Takes what the options say of every run, beyond its plan. */
  public void configure(Options options) {
    allowedUncaught = options.patterns(Option.ALLOW_UNCAUGHT);
    salt = options.number(Option.SALT);
    restores = options.is(Option.INITIALIZERS, "restore");
    snapshots = null;
    patience = options.nanos(Option.PATIENCE);
  }

  /**
   * Performs one run. If it {@link Run#wasPinned}, the caller must make a new plan and ask for it
   * on threads.
   */
  public Run run(Program program, ClassLoader contextLoader, Plan plan, boolean onThreads) {
    Engine engine = onThreads || fibers == null ? ThreadEngine.INSTANCE : fibers;
    initializers.reset();
    Run run = new Run(plan, salt, engine, classes);
    run.scheduler.outside.setPatience(patience);
    run.shutdown.awaitsThreads = awaitsThreads;
    run.shutdown.mayExit = mayExit;
    run.shutdown.meantToEnd = meantToEnd;
    run.allowedUncaught = allowedUncaught;
    run.welcome = welcome;
    if (restores) {
      snapshots =
          snapshots == null || snapshots.loader != contextLoader
              ? new Snapshots(contextLoader)
              : snapshots;
      snapshots.runBegins();
      run.snapshots = snapshots;
    }
    try (ProbeFile file = probes == null ? null : new ProbeFile(probes)) {
      run.probeFile = file;
      run.execute(program, contextLoader, group);
    }
    spoilers += run.spoiltJvm() ? 1 : 0;
    if (engine == fibers) {
      carried++;
      if (run.wasPinned() && ++pinned > PINNED_TOLERANCE + carried / 4) {
        fibers = null;
      }
    }
    return run;
  }

  /** Undoes what the run did to the JVM. The bare agent, which has one run, does without. */
  public void cleanUp(Run run) {
    run.locks.release();
    run.globals.restore();
  }

  /** Gives up the run in progress, which is stuck, so that another thread can make the next. */
  public void abandon() {
    Run run = Run.published();
    if (run != null) {
      Gate.loseHolder();
      run.scheduler.stop(Ending.inconclusive("the run was given up"));
      fibers = null;
      run.close();
      cleanUp(run);
    }
  }

  /** How the run ended, where nothing that was out of control may count as a result. */
  public Ending verdict(Run run) {
    String failure = limits.failure();
    Thread stranger = Gate.stranger;
    Ending ending = run.blamed != null ? run.blamed : run.ending();
    if (ending.kind() == FailureKind.DORMANCY || ending.verdict() == Verdict.INCONCLUSIVE) {
      ending = ending.with(run.coroutines().suspended());
    }
    if (failure != null) {
      return Ending.inconclusive(failure);
    }
    if (ending.thrown() instanceof VerifyError error) {
      return Ending.inconclusive(
          "a rewritten class did not verify: "
              + String.valueOf(error.getMessage()).lines().findFirst().orElse(""));
    }
    if (run.doubt != null && ending.verdict() == Verdict.FAIL) {
      return Ending.inconclusive(run.doubt + "; then " + ending.message());
    }
    if (run.stray != null) {
      return Ending.inconclusive(
          "thread \"" + run.stray + "\" used a socket of the run out of control; set network=real");
    }
    if (stranger != null && ending.kind() != FailureKind.EXCEPTION) {
      return Ending.inconclusive(
          "thread \"" + stranger.getName() + "\" ran the program's code out of control");
    }
    if (run.resources.hasStrayCompletions() && ending.verdict() == Verdict.PASS) {
      return Ending.inconclusive(
          "asynchronous channels complete on threads that are out of control");
    }
    StaleRead stale =
        run.weak == null || ending.verdict() != Verdict.FAIL
            ? null
            : run.weak.model.staleRead(ending.culprits());
    Ending told = stale == null ? ending : ending.after(stale);
    List<Faults.Incident> faults = run.scheduler.faults.incidents();
    return faults.isEmpty() || ending.verdict() != Verdict.FAIL ? told : told.after(faults);
  }
}
