package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.session.Protocol;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the commands that search have in common: workers, a tally, progress, Ctrl-C and the result.
 */
final class Campaign {
  /** How often workers report, and so how soon a search can stop. */
  static final long SLICE_NANOS = 200_000_000;

  /** Groups of failures beyond this many get no files of their own. */
  private static final int MAX_EXPLAINED = 10;

  static final String SPOILS_JVM = "the program changes the JVM in a way that cannot be undone";

  /** The search itself. */
  interface Work {
    void run() throws IOException, InterruptedException;
  }

  final Options options;
  final Workers workers;

  /** Guarded by this campaign. */
  final Summary summary = new Summary(new Tally());

  private final long start = System.nanoTime();
  private final Set<Finding> confirmed = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Printer printer;
  private int status = -1;

  Campaign(Options options, List<String> program) throws IOException {
    TextFiles.checkWritable(options.path(Option.OUT), true);
    this.options = options;
    workers = new Workers(options, program);
    printer = new Printer(options, program);
  }

  long elapsed() {
    return System.nanoTime() - start;
  }

  /** Runs the search, reports, and returns the exit status. */
  int conduct(Work search) throws IOException, InterruptedException {
    Thread hook = new Thread(this::interrupted);
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      search.run();
      return conclude();
    } finally {
      synchronized (this) {
        status = Math.max(status, 0);
        workers.close();
      }
    }
  }

  private synchronized void interrupted() {
    if (status < 0) {
      workers.close();
      summary.cutShort = "interrupted";
      Runtime.getRuntime().halt(conclude());
    }
  }

  private synchronized int conclude() {
    summary.seconds = elapsed() / 1e9;
    printer.print(summary);
    SummaryJson.write(summary, options);
    status = summary.verdict().status;
    return status;
  }

  /** The first worker is ready, so the input was good. */
  synchronized void announce(WorkerProcess worker) {
    summary.details.put("engine", worker.engine());
    Console.say(
        new Settings(options).describe(options.number(Option.SEED)) + " on " + worker.engine());
  }

  void isolate(String why) {
    Console.say("each run now gets a new JVM, which is much slower, because " + Text.plain(why));
  }

  synchronized void add(Tally more) {
    Tally tally = summary.tally;
    tally.addAll(more);
    long rate = (long) (tally.runs * 1e9 / elapsed());
    Console.progress(
        Text.count(tally.runs, "run")
            + ", "
            + rate
            + " a second"
            + (tally.findings.isEmpty()
                ? ""
                : ", " + Text.count(tally.findings.size(), "failure")));
  }

  /**
   * Runs each failure again in a new JVM, which also writes its files. Returns one that came only
   * because of what earlier runs left in their JVM, having taken it out of the tally; or null.
   */
  @Nullable Finding confirm() throws IOException, InterruptedException {
    List<Finding> findings;
    synchronized (this) {
      findings = summary.tally.sortedFindings();
    }
    for (Finding finding : findings) {
      if (!finding.isFailure()
          || confirmed.contains(finding)
          || confirmed.size() >= MAX_EXPLAINED) {
        continue;
      }
      Finding again = explain(finding);
      synchronized (this) {
        if (again == null && finding.repeats && !finding.fresh) {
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
    Console.progress("confirming the " + finding.kind + " in a new JVM");
    Protocol.Request request = new Protocol.Request();
    request.ask = Protocol.Ask.EXPLAIN;
    request.seed = finding.seed;
    request.steps = finding.steps;
    request.command = workers.program();
    String which =
        finding.steps.isEmpty() ? "seed-" + finding.seed : "explored-" + (confirmed.size() + 1);
    request.stem =
        options
            .path(Option.OUT)
            .resolve(Printer.programName(workers.program()) + "-" + which)
            .toString();
    WorkerProcess worker = workers.start();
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
