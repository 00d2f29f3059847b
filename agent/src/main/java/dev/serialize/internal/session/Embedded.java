package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.Compilers;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.rewrite.Transformer;
import dev.serialize.internal.runtime.Runner;
import dev.serialize.internal.text.UsageException;
import dev.serialize.internal.world.MirrorLoader;
import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes runs inside a JVM that has other things to do. The code under test is loaded a second time
 * and only those copies are rewritten, so the JVM's other threads run what they would without us.
 * Searches take turns on one thread of ours.
 */
public final class Embedded {
  public static final String NESTED = "a search cannot be started from inside a run";

  private static final String HOST = "serialize";

  private static @Nullable Embedded instance;

  private final Instrumentation instrumentation;
  private final Transformer transformer;
  private final Runner runner;

  private final Map<List<Object>, MirrorLoader> mirrors = new HashMap<>();

  private volatile ExecutorService host = Executors.newSingleThreadExecutor(Embedded::newHost);

  /** Done once the latest search has left the host, or is given up. Its result may come earlier. */
  private volatile CompletableFuture<Boolean> settled = CompletableFuture.completedFuture(true);

  private volatile @Nullable Streams captured;

  private Embedded(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
    transformer =
        new Transformer(
            instrumentation,
            new Scope(true, true, List.of(), List.of(), List.of(), Rules.Memory.SC),
            MirrorLoader::scopeOf);
    runner = Runner.install(instrumentation, transformer);
  }

  public static void install(Instrumentation instrumentation) {
    // A run that began without a default zone would clear it again, under the other tests' feet.
    TimeZone.setDefault(TimeZone.getDefault());
    Compilers.spareRewriter();
    Embedded embedded = new Embedded(instrumentation);
    embedded.transformer.install();
    Debugger.welcome(instrumentation);
    embedded.transformer.beginProgram();
    instance = embedded;
  }

  /** Whether a run has not ended, so that this JVM can make no more for now. */
  public static boolean isStuck() {
    return instance != null && !instance.settled.isDone();
  }

  static Instrumentation instrumentation() {
    return requireNonNull(instance, "the agent is not attached").instrumentation;
  }

  static boolean isHost(Thread thread) {
    return thread.getName().equals(HOST);
  }

  private static Thread newHost(Runnable task) {
    Thread thread = new Thread(null, task, HOST, 0, false);
    thread.setDaemon(true);
    return thread;
  }

  /** As below, with no limit but those of the options. */
  public static <T> T withHarness(
      Settings settings,
      ClassLoader loader,
      Subject subject,
      Function<Harness, T> work,
      Function<Finding, T> ifStuck) {
    return withHarness(settings, loader, subject, Limit.NONE, work, ifStuck);
  }

  /**
   * Hands a harness to some work, and returns what that does.
   *
   * @param loader the loader that has the code under test
   * @param end the moment at which any run is cut short
   * @param ifStuck makes the result if a run gets stuck where there is no hook, and so may never
   *     end
   */
  public static <T> T withHarness(
      Settings settings,
      ClassLoader loader,
      Subject subject,
      Limit end,
      Function<Harness, T> work,
      Function<Finding, T> ifStuck) {
    Embedded embedded = requireNonNull(instance, "the agent is not attached");
    if (Thread.currentThread() == Gate.holder) {
      throw new UsageException(NESTED);
    }
    synchronized (embedded) {
      if (!embedded.settled.isDone()
          && !await(
              embedded
                  .settled
                  .copy()
                  .completeOnTimeout(false, Math.max(0, end.nanosLeft()), TimeUnit.NANOSECONDS))) {
        return ifStuck.apply(Finding.of(Deadline.TIME_UP, 0));
      }
      CompletableFuture<T> result = new CompletableFuture<>();
      CompletableFuture<Boolean> settled = new CompletableFuture<>();
      embedded.settled = settled;
      Consumer<Finding> alarm =
          finding -> {
            // A run that has only outlasted its time may yet come to a switch point, and end there.
            if (!Deadline.hasCut(finding)) {
              embedded.abandon();
              settled.complete(true);
            }
            result.complete(ifStuck.apply(finding));
          };
      embedded.host.execute(
          () -> {
            try {
              T value = embedded.perform(settings, loader, subject, end, work, alarm);
              settled.complete(true);
              result.complete(value);
            } catch (RuntimeException | Error e) {
              settled.complete(true);
              result.completeExceptionally(e);
            }
          });
      return await(result);
    }
  }

  private <T> T perform(
      Settings settings,
      ClassLoader loader,
      Subject subject,
      Limit end,
      Function<Harness, T> work,
      Consumer<Finding> alarm) {
    Scope scope = Harness.scope(settings);
    // What one test has made of its classes must not slow down or spoil the next.
    if (transformer.limits.forgetProgram()) {
      mirrors.clear();
    }
    MirrorLoader mirror =
        mirrors.compute(
            List.of(loader, scope),
            (unused, known) ->
                known == null ? new MirrorLoader(loader, scope) : known.forNextRun());
    Harness harness = new Harness(settings, runner, transformer, mirror, subject);
    harness.deadline.setBound(end);
    Watchdog watchdog = Watchdog.watch(harness, alarm);
    try (Streams streams = Streams.ofRunsOnly()) {
      captured = streams;
      harness.repeatInto(streams);
      return work.apply(harness);
    } finally {
      watchdog.dismiss();
      harness.cleanUp();
    }
  }

  /** Leaves a stuck run its thread, its host and its classes. Later searches get new ones. */
  private void abandon() {
    runner.abandon();
    requireNonNull(captured).close();
    mirrors.clear();
    host = Executors.newSingleThreadExecutor(Embedded::newHost);
  }

  /**
   * An interrupt, as from a test's timeout, is passed on but waited out: a run must not be left.
   */
  private static <T> T await(CompletableFuture<T> result) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return result.get();
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (ExecutionException e) {
          throw Internals.rethrow(requireNonNull(e.getCause()));
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
