package dev.serialize.internal.campaign;

import dev.serialize.internal.guide.Guide;
import dev.serialize.internal.guide.Learnt;
import dev.serialize.internal.guide.Round;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Shard;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Deals the guide's runs out to workers in rising batches. After a failure only earlier runs are
 * still made, so the failure that is reported is the earliest whatever the number of workers.
 */
final class Sampling {

  /** A search gets more workers once it has taken this long, and has as long again to go. */
  private static final long WORTH_MORE_WORKERS = TimeUnit.SECONDS.toNanos(2);

  /** A failure of last resort is reported only if so many more runs show no other. */
  private static final long RUNS_AFTER_LAST_RESORT = 1000;

  private final Campaign campaign;
  private final Options options;
  private final long total;
  private final long stall;
  private final Memory memory;
  private final Guide guide;

  /** The first index of each batch that a worker has. Guarded by the campaign. */
  private final NavigableSet<Long> dealt = new TreeSet<>();

  /**
   * Runs that were dealt out and came back undone: from index to count. Guarded by the campaign.
   */
  private final NavigableMap<Long, Long> returned = new TreeMap<>();

  private final List<Thread> helpers = new CopyOnWriteArrayList<>();

  /** Whether jobs have been seen to make each other fail. */
  private volatile boolean isAlone;

  private long next;

  /** After so many runs it is next asked whether the search has settled. */
  private long nextLook;

  private boolean isSettled;

  /** No run is needed from this index on. */
  private long limit;

  private volatile @Nullable Exception trouble;

  Sampling(Campaign campaign) throws IOException, InterruptedException {
    this.campaign = campaign;
    options = campaign.options;
    Shard shard = options.has(Option.SHARD) ? Shard.parse(options.text(Option.SHARD)) : Shard.WHOLE;
    long runs =
        options.has(Option.RUNS)
            ? options.number(Option.RUNS)
            : options.has(Option.TIME) ? Long.MAX_VALUE : campaign.workers.defaultRuns();
    long seed = options.number(Option.SEED);
    if (seed > 0 && runs - 1 > Long.MAX_VALUE - seed) {
      if (options.has(Option.RUNS)) {
        throw new UsageException("the last seed would not fit in 64 bits");
      }
      runs = Long.MAX_VALUE - seed + 1;
    }
    total = shard.share(runs);
    limit = total;
    stall = options.nanos(Option.STALL);
    memory = new Memory(campaign);
    guide =
        new Guide(
            campaign.learnt != null ? campaign.learnt : memory.recall(),
            seed + shard.offset(),
            shard.count(),
            stall,
            options.flag(Option.GUIDE) && options.is(Option.STRATEGY, "auto"));
  }

  void run() throws IOException, InterruptedException {
    sample();
    for (Finding leaked = confirm(); leaked != null; leaked = confirm()) {
      if (helpers.isEmpty()) {
        campaign.isolate(
            "seed "
                + leaked.seed
                + " fails only after other runs in the same JVM ("
                + leaked.message
                + ")");
      } else {
        isAlone = true;
        campaign.workers.say(
            "the search goes on with one job, because seed "
                + leaked.seed
                + " does not fail alone ("
                + Text.plain(leaked.message)
                + "). Jobs disturb each other if they use the same file, or the same real port");
      }
      synchronized (campaign) {
        Tally tally = campaign.summary.tally;
        // The outcomes cannot be told apart by seed, so those are all counted again.
        next = tally.outcomes.isEmpty() ? leaked.run : 0;
        tally.outcomes.clear();
        limit = total;
        returned.clear();
        tally.runs = next;
        tally.findings.values().removeIf(finding -> finding.run >= next);
      }
      sample();
    }
    synchronized (campaign) {
      conclude();
      Summary summary = campaign.summary;
      for (Finding finding : summary.tally.findings.values()) {
        if (finding.stale && summary.tally.runs > 1) {
          finding.text +=
              "\nThis failure needs a stale read: in "
                  + Text.count(summary.tally.runs, "run")
                  + " it never came without one.\n";
        }
      }
      if (summary.tally.runs < total) {
        campaign.noteTimeUp();
      }
      if (summary.tally.runs == 0 && !summary.timeUp.isEmpty()) {
        summary.cutShort = summary.timeUp + ", and no run had ended";
      } else if (options.has(Option.RUNS)
          && summary.tally.runs < total
          && summary.tally.findings.isEmpty()) {
        summary.cutShort =
            (summary.timeUp.isEmpty() ? "stopped" : Summary.TIME_UP)
                + " after "
                + summary.tally.runs
                + " of "
                + Text.count(total, "run");
      }
    }
  }

  /** The caller holds the campaign's lock. */
  void conclude() {
    List<Finding> findings = campaign.summary.tally.sortedFindings();
    Learnt learnt =
        guide.finish(Math.min(done(), limit), findings.isEmpty() ? null : findings.get(0).seed);
    memory.save(learnt);
    campaign.learnt = learnt;
    PairCoverage pairs = learnt.coverage(stall);
    pairs.all = options.has(Option.SHARD) ? pairs.all : null;
    campaign.summary.pairs = pairs;
  }

  /** All runs below this index have ended. */
  private long done() {
    return Math.min(
        dealt.isEmpty() ? next : dealt.first(), returned.isEmpty() ? next : returned.firstKey());
  }

  private @Nullable Finding confirm() throws IOException, InterruptedException {
    return campaign.confirm(!helpers.isEmpty());
  }

  private void sample() throws IOException, InterruptedException {
    helpers.clear();
    if (options.has(Option.JOBS)) {
      hire((int) Math.min(options.number(Option.JOBS), total));
    }
    work(true);
    for (Thread helper : helpers) {
      helper.join();
    }
    if (trouble instanceof RuntimeException e) {
      throw e;
    }
    if (trouble != null) {
      throw new IOException(trouble);
    }
    synchronized (campaign) {
      Tally tally = campaign.summary.tally;
      if (!options.flag(Option.KEEP_GOING)) {
        // Other workers may have met other failures, at higher seeds.
        tally.findings.values().removeIf(finding -> finding.run >= limit);
        if (tally.outcomes.isEmpty()) {
          // The runs that other workers have made meanwhile are no part of the result.
          tally.runs = Math.min(tally.runs, limit);
          tally.findings.values().stream()
              .filter(finding -> !finding.isLastResort())
              .forEach(finding -> finding.count = 1);
        }
      }
      dropLastResorts(tally);
    }
  }

  private void dropLastResorts(Tally tally) {
    List<Finding> failures = tally.sortedFindings().stream().filter(Finding::isFailure).toList();
    boolean keepsGoing = options.flag(Option.KEEP_GOING);
    for (Finding finding : failures) {
      if (finding.isLastResort()
          && (keepsGoing
              ? finding.stale && tally.findings.containsKey(finding.plainSignature())
              : finding != failures.get(0)
                  || failures.stream().anyMatch(other -> !other.isLastResort()))) {
        tally.findings.remove(finding.signature);
      }
    }
  }

  private void hire(int jobs) {
    while (!isAlone && helpers.size() + 1 < jobs) {
      Thread helper = new Thread(this::help, "worker " + (helpers.size() + 2));
      helpers.add(helper);
      helper.setDaemon(true);
      helper.start();
    }
  }

  private void help() {
    try {
      work(false);
    } catch (IOException | InterruptedException | RuntimeException e) {
      trouble = e;
    }
  }

  private void work(boolean first) throws IOException, InterruptedException {
    Worker worker = null;
    long size = 1;
    while (trouble == null && hasWork()) {
      if (worker == null) {
        worker = campaign.startWorker();
      }
      Request request = deal(campaign.hasJvmPerRun() ? 1 : size);
      if (request == null) {
        break;
      }
      long start = System.nanoTime();
      Reply reply = worker.ask(request);
      long took = Math.max(1, System.nanoTime() - start);
      size = Math.max(1, Math.min(16 * size, reply.tally.runs * (Campaign.SLICE_NANOS / 2) / took));
      collect(request, reply);
      if (reply.spent || campaign.hasJvmPerRun()) {
        campaign.workers.dismiss(worker);
        worker = null;
      }
      if (first && campaign.workers.areNewJvms() && !options.has(Option.JOBS) && isLong()) {
        hire(Runtime.getRuntime().availableProcessors());
      }
    }
    if (worker != null) {
      campaign.workers.dismiss(worker);
    }
  }

  private boolean hasWork() {
    synchronized (campaign) {
      boolean inTime = campaign.isInTime();
      // The lowest failing seed is not known until all below a failure have run.
      return !returned.isEmpty()
              && returned.firstKey() < limit
              && (inTime || limit < total && !campaign.isOverdue())
          || next < limit && inTime && !isSettled;
    }
  }

  private boolean isLong() {
    synchronized (campaign) {
      long spent = campaign.spent();
      double left = Math.min((double) campaign.timeLeft(), (double) spent * (limit - next) / next);
      return spent > WORTH_MORE_WORKERS && left > WORTH_MORE_WORKERS;
    }
  }

  /** Waits while the next seeds rest on runs that other workers have. */
  private @Nullable Request deal(long size) throws InterruptedException {
    synchronized (campaign) {
      while (trouble == null && hasWork()) {
        long index =
            returned.isEmpty() || returned.firstKey() >= limit ? next : returned.firstKey();
        Round round = guide.roundOf(index, done());
        if (round != null) {
          return deal(round, index, size);
        }
        TimeUnit.NANOSECONDS.timedWait(campaign, Campaign.SLICE_NANOS);
      }
      return null;
    }
  }

  private Request deal(Round round, long index, long size) {
    Long skipped = returned.remove(index);
    long end = Math.min(limit, skipped != null ? index + skipped : round.end());
    long share = helpers.isEmpty() ? size : (round.end() - round.start()) / (helpers.size() + 1);
    Request request =
        campaign.request(
            Request.Job.SEEDS,
            round.seedOf(index),
            Math.min(Math.min(size, Math.max(1, share)), end - index));
    request.round = round;
    request.first = index;
    if (limit < total) {
      request.nanos = Campaign.SLICE_NANOS;
    }
    if (skipped == null) {
      next += request.count;
    } else if (request.count < skipped) {
      returned.put(index + request.count, skipped - request.count);
    }
    dealt.add(index);
    return request;
  }

  private void collect(Request request, Reply reply) {
    if (reply.spoilsJvm) {
      campaign.isolate(Campaign.SPOILS_JVM);
    }
    synchronized (campaign) {
      long done = reply.tally.runs;
      if (done < request.count) {
        returned.put(request.first + done, request.count - done);
      }
      dealt.remove(request.first);
      for (Finding finding : reply.tally.findings.values()) {
        // A run that was cut short or has ended its worker is the last of its batch.
        finding.run = finding.run >= 0 ? finding.run : request.first + done - (reply.cut ? 0 : 1);
        if (!options.flag(Option.KEEP_GOING)) {
          limit =
              Math.min(
                  limit, finding.run + 1 + (finding.isLastResort() ? RUNS_AFTER_LAST_RESORT : 0));
        }
      }
      campaign.add(
          reply, "the run of seed " + request.seedAfter(Math.min(done, request.count - 1)));
      learn(reply);
      campaign.notifyAll();
    }
  }

  private void learn(Reply reply) {
    guide.add(reply.sightings);
    guide.addClasses(reply.checksums);
    // A search that is resumed must not go on past a failure, which only its end saves.
    if (memory.isDue() && campaign.summary.tally.findings.isEmpty()) {
      memory.save(guide.snapshot(done()));
    }
    if (campaign.endsSettled && limit == total && done() >= nextLook) {
      nextLook = done() + done() / 8 + 100;
      isSettled = guide.isSettled(done());
    }
  }
}
