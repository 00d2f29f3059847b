package dev.serialize.internal.campaign;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.text.Text;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One search, from its first run to its summary, with what sampling and exploring have in common.
 */
public final class Campaign {
  /** How often workers report, and so how soon a search can stop. */
  static final long SLICE_NANOS = 200_000_000;

  /** For sampling, if the options set no limit. */
  private static final long DEFAULT_NANOS = TimeUnit.SECONDS.toNanos(30);

  static final String SPOILS_JVM = "the program changes the JVM in a way that cannot be undone";

  /** Guarded by this campaign. */
  public final Summary summary = new Summary(new Tally());

  final Settings settings;
  final Options options;
  final Workers workers;
  private final long start = System.nanoTime();
  private final long timeLimit;
  private final Set<Finding> confirmed = Collections.newSetFromMap(new IdentityHashMap<>());

  /** When the first worker was ready: the time limit is for runs, not for starting a JVM. */
  private long begun = -1;

  private volatile boolean jvmPerRun;

  /** The options must have a seed. */
  public Campaign(Settings settings, Workers workers) {
    this.settings = settings;
    this.workers = workers;
    options = settings.options;
    jvmPerRun = options.is(Option.ISOLATION, "jvm");
    timeLimit =
        options.has(Option.TIME)
            ? options.nanos(Option.TIME)
            : options.has(Option.RUNS) || settings.searches ? Long.MAX_VALUE : DEFAULT_NANOS;
  }

  /** Samples or explores, as the options say, and completes the summary. */
  public void run() throws IOException, InterruptedException {
    if (settings.searches) {
      new Exploration(this).run();
    } else {
      new Sampling(this).run();
    }
    noteTime();
  }

  /** Puts the time so far into the summary. */
  public synchronized void noteTime() {
    summary.seconds = elapsed() / 1e9;
  }

  private long elapsed() {
    return System.nanoTime() - start;
  }

  /** Real time since the first worker was ready. */
  synchronized long spent() {
    return begun < 0 ? 0 : elapsed() - begun;
  }

  synchronized long timeLeft() {
    return timeLimit - spent();
  }

  /** Whether another run may begin. The first always may. */
  synchronized boolean isInTime() {
    return summary.tally.runs == 0 || timeLeft() > 0 && !workers.isAbandoned();
  }

  /** A request for runs, which is to be answered within a slice of time. */
  Request request(Request.Kind kind, long seed, long count) {
    Request request = new Request(kind, seed);
    request.count = count;
    request.nanos = Math.min(SLICE_NANOS, timeLeft());
    return request;
  }

  /** Once the first is ready, the input is known to be good. */
  Worker startWorker() throws IOException, InterruptedException {
    Worker worker = workers.start();
    synchronized (this) {
      if (begun < 0) {
        begun = elapsed();
        summary.details.put("engine", worker.engine());
        workers.say(settings.describe(options.number(Option.SEED)) + " on " + worker.engine());
      }
    }
    return worker;
  }

  boolean hasJvmPerRun() {
    return jvmPerRun;
  }

  synchronized void isolate(String why) {
    if (!jvmPerRun) {
      jvmPerRun = true;
      workers.say("each run now gets a new JVM, which is much slower, because " + Text.plain(why));
    }
  }

  synchronized void add(Tally more) {
    Tally tally = summary.tally;
    tally.addAll(more);
    long rate = (long) (tally.runs * 1e9 / elapsed());
    workers.progress(
        Text.count(tally.runs, "run")
            + ", "
            + rate
            + " a second"
            + (tally.findings.isEmpty()
                ? ""
                : ", " + Text.count(tally.findings.size(), "failure")));
  }

  /**
   * Runs each failure again on a new worker, which also writes its files. Returns one that came
   * only because of what earlier runs left in their JVM, having taken it out of the tally; or null.
   */
  @Nullable Finding confirm() throws IOException, InterruptedException {
    List<Finding> findings;
    synchronized (this) {
      findings = summary.tally.sortedFindings();
    }
    for (Finding finding : findings) {
      if (!finding.isFailure()
          || confirmed.contains(finding)
          || confirmed.size() >= workers.maxExplained()) {
        continue;
      }
      Finding again = explain(finding);
      synchronized (this) {
        if (again == null && workers.areNewJvms() && finding.repeats && !finding.fresh) {
          summary.tally.findings.remove(finding.signature);
          return finding;
        }
        if (again == null) {
          finding.repeats = false;
        } else {
          again.count = finding.count;
          again.steps = finding.steps;
          summary.tally.findings.put(finding.signature, again);
        }
        confirmed.add(again == null ? finding : again);
      }
    }
    return null;
  }

  private @Nullable Finding explain(Finding finding) throws IOException, InterruptedException {
    workers.progress("confirming the " + finding.kind + " in a new JVM");
    Request request = new Request(Request.Kind.EXPLAIN, finding.seed);
    request.steps = finding.steps;
    request.command = workers.command();
    request.stem =
        options
            .path(Option.OUT)
            .resolve(workers.fileName(finding, confirmed.size() + 1))
            .toString();
    Worker worker = workers.start();
    try {
      return worker.ask(request).tally.findings.values().stream()
          .filter(Finding::isFailure)
          .findFirst()
          .orElse(null);
    } finally {
      workers.dismiss(worker);
    }
  }
}
