package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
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
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes runs inside a JVM that has other things to do. The code under test is loaded a second time
 * and only those copies are rewritten, so the JVM's other threads run what they would without us.
 * Searches take turns on one thread of ours.
 */
public final class Embedded {
  private static @Nullable Embedded instance;

  private final Transformer transformer;
  private final Runner runner;
  private final ExecutorService host = Executors.newSingleThreadExecutor(Embedded::newHost);
  private final Map<List<Object>, MirrorLoader> mirrors = new HashMap<>();

  /** Why no more runs can be made, once one has stuck. */
  private volatile @Nullable String stuck;

  private Embedded(Instrumentation instrumentation) {
    transformer =
        new Transformer(
            instrumentation,
            new Scope(true, true, List.of(), List.of(), List.of()),
            MirrorLoader::scopeOf);
    runner = Runner.install(instrumentation, transformer);
  }

  public static void install(Instrumentation instrumentation) {
    // A run that began without a default zone would clear it again, under the other tests' feet.
    TimeZone.setDefault(TimeZone.getDefault());
    Embedded embedded = new Embedded(instrumentation);
    embedded.transformer.install();
    embedded.transformer.beginProgram();
    instance = embedded;
  }

  /** Whether a run has never ended, so that this JVM can make no more. */
  public static boolean isStuck() {
    return instance != null && instance.stuck != null;
  }

  private static Thread newHost(Runnable task) {
    Thread thread = new Thread(null, task, "serialize", 0, false);
    thread.setDaemon(true);
    return thread;
  }

  /**
   * Hands a harness to some work, and returns what that does.
   *
   * @param loader the loader that has the code under test
   * @param ifStuck makes the result if a run gets stuck where there is no hook, and so never ends
   */
  public static <T> T withHarness(
      Settings settings,
      ClassLoader loader,
      Subject subject,
      Function<Harness, T> work,
      Function<Finding, T> ifStuck) {
    Embedded embedded = requireNonNull(instance, "the agent is not attached");
    if (Thread.currentThread() == Gate.holder) {
      throw new UsageException("a search cannot be started from inside a run");
    }
    synchronized (embedded) {
      if (embedded.stuck != null) {
        throw new IllegalStateException(
            "Serialize can make no more runs in this JVM, because an earlier one never ended: "
                + embedded.stuck);
      }
      CompletableFuture<T> result = new CompletableFuture<>();
      Consumer<Finding> alarm =
          finding -> {
            embedded.stuck = finding.message;
            result.complete(ifStuck.apply(finding));
          };
      embedded.host.execute(
          () -> {
            try {
              result.complete(embedded.perform(settings, loader, subject, work, alarm));
            } catch (RuntimeException | Error e) {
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
      Function<Harness, T> work,
      Consumer<Finding> alarm) {
    Scope scope = Harness.scope(settings);
    MirrorLoader mirror =
        mirrors.computeIfAbsent(List.of(loader, scope), unused -> new MirrorLoader(loader, scope));
    Harness harness = new Harness(settings, runner, transformer, mirror, subject);
    Watchdog watchdog = Watchdog.watch(settings, alarm);
    try (Streams streams = Streams.ofRunsOnly()) {
      harness.repeatInto(streams);
      return work.apply(harness);
    } finally {
      watchdog.dismiss();
      harness.cleanUp();
    }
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
