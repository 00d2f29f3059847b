package dev.serialize.internal.campaign;

import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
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

  /** For so long after the option {@code time} a run that has begun may still end by itself. */
  public static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** For so long after it failures are still confirmed and shrunk. */
  public static final long CONFIRM_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** For sampling, if the options set no limit. */
  private static final long DEFAULT_NANOS = TimeUnit.SECONDS.toNanos(30);

  private static final int MAX_MESSAGE = 300;

  static final String SPOILS_JVM = "the program changes the JVM in a way that cannot be undone";

  /** Guarded by this campaign. */
  public final Summary summary = new Summary(new Tally());

  final Settings settings;
  final Options options;
  final Workers workers;

  /** What the options allow, from the start of the campaign. */
  final Limit given;

  private final Set<Finding> confirmed = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Null until the first worker is ready: the time is for runs, not for starting a JVM. */
  private @Nullable Limit time;

  private volatile boolean jvmPerRun;
  private volatile @Nullable Sampling sampling;

  /** What sampling goes on from, if the caller has that; and what it has learnt in the end. */
  public @Nullable Learnt learnt;

  /** Whether sampling ends once it has stopped showing anything new. */
  public boolean endsSettled;

  /** Whether a run has been cut short. */
  private boolean cut;

  /** The options must have a seed. */
  public Campaign(Settings settings, Workers workers) {
    this.settings = settings;
    this.workers = workers;
    options = settings.options;
    jvmPerRun = options.is(Option.ISOLATION, "jvm");
    given = options.limit(settings.searches ? Limit.ENDLESS : DEFAULT_NANOS);
  }

  /** Samples or explores, as the options say, and completes the summary. */
  public void run() throws IOException, InterruptedException {
    if (settings.searches) {
      new Exploration(this).run();
    } else {
      Sampling started = new Sampling(this);
      sampling = started;
      started.run();
    }
    noteTime();
  }

  /** Searches near a schedule for its failure. The options must include the schedule's. */
  public void runNear(Schedule schedule) throws IOException, InterruptedException {
    new NearSearch(this, schedule).run();
    noteTime();
  }

  /** Completes the summary of a search that is not let go on, and keeps what it has learnt. */
  public synchronized void interrupt() {
    summary.cutShort = "interrupted";
    noteTime();
    Sampling begun = sampling;
    if (begun != null) {
      begun.conclude();
    }
  }

  /** A path in the output folder, which no other program or shard has. */
  public Path fileOfSearch(String ending) {
    String shard = options.has(Option.SHARD) ? "-" + options.text(Option.SHARD) : "";
    return options.path(Option.OUT).resolve(workers.name() + shard.replace("/", "-of-") + ending);
  }

  /** Puts the time so far into the summary. */
  public synchronized void noteTime() {
    summary.seconds = elapsed() / 1e9;
  }

  private long elapsed() {
    return given.nanosSpent();
  }

  /** Real time since the first worker was ready. */
  synchronized long spent() {
    return time == null ? 0 : time.nanosSpent();
  }

  synchronized long timeLeft() {
    return (time == null ? given.restarted() : time).nanosLeft();
  }

  /** Real time until so long after the option {@code time}. A default limit cuts nothing short. */
  long deadline(long overtime) {
    return options.has(Option.TIME) ? timeLeft() + overtime : Long.MAX_VALUE;
  }

  /** Whether no run at all may begin any more. */
  synchronized boolean isOverdue() {
    return cut || deadline(GRACE_NANOS) < 0;
  }

  /** Notes that runs are left, if that is because of the option {@code time}. */
  synchronized void noteTimeUp() {
    if (summary.timeUp.isEmpty() && summary.tally.findings.isEmpty() && deadline(0) <= 0) {
      summary.timeUp = Summary.TIME_UP;
    }
  }

  /** Whether another run may begin. The first always may. */
  synchronized boolean isInTime() {
    return !isOverdue() && (summary.tally.runs == 0 || timeLeft() > 0 && !workers.isAbandoned());
  }

  /** A request for runs, which is to be answered within a slice of time. */
  Request request(Request.Job job, long seed, long count) {
    Request request = new Request(job, seed);
    request.count = count;
    request.nanos = Math.min(SLICE_NANOS, timeLeft());
    request.deadline = deadline(GRACE_NANOS);
    request.endOfSearch = timeLeft() == Limit.ENDLESS ? 0 : timeLeft();
    return request;
  }

  /** Once the first is ready, the input is known to be good. */
  Worker startWorker() throws IOException, InterruptedException {
    Worker worker = workers.start();
    synchronized (this) {
      if (time == null) {
        time = given.restarted();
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

  /** Takes the reply, and a name for the run that it has cut short, if any. */
  synchronized void add(Reply reply, String lastRun) {
    if (reply.cut && !cut) {
      cut = true;
      summary.timeUp = Summary.TIME_UP + " during " + lastRun + Text.plain(reply.lingering);
      if (!workers.areNewJvms()
          && summary.tally.runs + reply.tally.runs > 0
          && reply.tally.findings.isEmpty()) {
        // A test that passes shows its warnings, but no verdict.
        summary.tally.warn(summary.timeUp);
      }
    }
    Tally tally = summary.tally;
    tally.addAll(reply.tally);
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
    return confirm(false);
  }

  /** As above, and also returns one that may have come only because other jobs were running. */
  @Nullable Finding confirm(boolean hadCompany) throws IOException, InterruptedException {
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
      Reply reply = explain(finding);
      Finding again =
          reply.tally.findings.values().stream()
              .filter(Finding::isFailure)
              .findFirst()
              .orElse(null);
      synchronized (this) {
        if (reply.cut && again == null) {
          summary.timeUp =
              Summary.TIME_UP + " before the " + finding.kind + " was confirmed and saved";
          return null;
        }
        if (reply.cut) {
          summary.timeUp = Summary.TIME_UP + " while the " + finding.kind + " was being shrunk";
        }
        if (again == null
            && workers.areNewJvms()
            && (hadCompany || finding.repeats && !finding.fresh)) {
          summary.tally.findings.remove(finding.signature);
          return finding;
        }
        if (again == null) {
          finding.repeats = false;
        } else {
          again.count = finding.count;
          again.run = finding.run;
          again.steps = finding.steps;
          summary.tally.findings.put(finding.signature, again);
        }
        confirmed.add(again == null ? finding : again);
      }
    }
    return null;
  }

  private Reply explain(Finding finding) throws IOException, InterruptedException {
    if (deadline(CONFIRM_NANOS) < 0) {
      Reply late = new Reply();
      late.cut = true;
      return late;
    }
    workers.say(
        "found " + finding.kind + ": " + Text.shorten(Text.plain(finding.message), MAX_MESSAGE));
    workers.progress(
        "shrinking the "
            + finding.kind
            + (finding.steps.isEmpty() ? " of seed " + finding.seed : "")
            + ", and looking for its cause");
    Request request = new Request(Request.Job.EXPLAIN, finding.seed);
    request.steps = finding.steps;
    request.signature = finding.plainSignature();
    request.isAtRealSpeed = finding.isAtRealSpeed;
    request.command = workers.command();
    request.stem =
        options
            .path(Option.OUT)
            .resolve(workers.fileName(finding, confirmed.size() + 1))
            .toString();
    Worker worker = workers.start();
    try {
      request.deadline = deadline(CONFIRM_NANOS);
      return worker.ask(request);
    } finally {
      workers.dismiss(worker);
    }
  }
}
