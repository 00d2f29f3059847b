package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The JVMs that search the tests of one suite: this one, and a {@link JobProcess} for each further
 * job. Each has a thread here, which takes the tasks in their order.
 */
final class Jobs implements AutoCloseable {
  static final String PROPERTY = Searches.PREFIX + Option.JOBS.key;

  /** Work on one test. All that it captures and returns can go to another JVM. */
  interface Work<T extends Result> extends Supplier<T>, Serializable {}

  interface Result extends Serializable {
    /** Whether the work could not be done, which may be the fault of its JVM. */
    boolean isVoid();

    /** Whether a run has begun, which a debugger can be shown even if it has not ended. */
    default boolean hasRerun() {
      return false;
    }
  }

  final int count;

  /**
   * If this JVM has a debugger: the one that does its work, where no breakpoint is hit. It serves
   * until the caller closes it.
   */
  final @Nullable JobProcess searcher;

  private final JobMain.@Nullable Setup setup;
  private final Map<Thread, JobProcess> processes = new ConcurrentHashMap<>();
  private final Queue<CompletableFuture<Void>> pending = new ConcurrentLinkedQueue<>();
  private final AtomicInteger threads = new AtomicInteger();
  private final ExecutorService pool;

  /** Held by the thread whose work is being done in this JVM. */
  private final Object own = new Object();

  /** Takes the property's value, and the loader of the tests. */
  Jobs(String value, ClassLoader loader) {
    int wanted = countOrOne(value);
    boolean isDebugged =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .anyMatch(Commands::startsDebugger);
    setup = wanted == 1 && !isDebugged ? null : JobMain.Setup.ofThisJvm(loader);
    searcher = setup != null && isDebugged ? new JobProcess(setup) : null;
    count = isDebugged ? 1 : wanted;
    if (searcher != null) {
      processes.put(Thread.currentThread(), searcher);
    }
    pool = Executors.newFixedThreadPool(count, this::newThread);
  }

  /** A bad value fails each test, whose search says why. */
  private static int countOrOne(String value) {
    try {
      return parse(value);
    } catch (UsageException e) {
      return 1;
    }
  }

  static int parse(String value) {
    return value.isEmpty() ? 1 : (int) Options.NONE.with(Option.JOBS, value).number(Option.JOBS);
  }

  private Thread newThread(Runnable tasks) {
    int number = threads.incrementAndGet();
    Thread thread = new Thread(tasks, "serialize-job-" + number);
    if (number > 1) {
      processes.put(thread, new JobProcess(requireNonNull(setup)));
    }
    thread.setDaemon(true);
    return thread;
  }

  /** Has the next free job perform a task. With one job, that happens at once. */
  void fork(Runnable task) {
    if (count == 1) {
      task.run();
    } else {
      pending.add(CompletableFuture.runAsync(task, pool));
    }
  }

  /** Waits for all tasks, and for those that they fork. */
  void join() {
    for (CompletableFuture<Void> task = pending.poll(); task != null; task = pending.poll()) {
      task.join();
    }
  }

  /** Does the work in the JVM of the calling thread's job, or in this one if that one cannot. */
  <T extends Result> T call(Work<T> work) {
    JobProcess other = processes.get(Thread.currentThread());
    if (other == null) {
      return callHere(work);
    }
    try {
      T there = other.call(work);
      if (!there.isVoid() || other == searcher && there.hasRerun()) {
        return there;
      }
    } catch (IOException e) {
      giveUp(other, String.valueOf(e.getMessage()));
      return callHere(work);
    }
    T here = callHere(work);
    if (!here.isVoid() && other == searcher) {
      // It may only have lacked time, and the next test must not stop in each of its runs.
      Build.console()
          .println(
              "serialize: warning: the second JVM could not start a test, so this one has run it");
    } else if (!here.isVoid()) {
      giveUp(other, "it could not start a test that this one can");
    }
    return here;
  }

  private <T extends Result> T callHere(Work<T> work) {
    synchronized (own) {
      return work.get();
    }
  }

  private void giveUp(JobProcess process, String reason) {
    processes.remove(Thread.currentThread());
    process.close();
    Build.console()
        .println(
            "serialize: warning: a job's JVM has failed, so its tests are searched in this one: "
                + Text.plain(reason));
  }

  @Override
  public void close() {
    pool.shutdown();
    processes.values().stream().filter(process -> process != searcher).forEach(JobProcess::close);
  }
}
