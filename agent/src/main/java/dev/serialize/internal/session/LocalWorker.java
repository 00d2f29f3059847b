package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.campaign.Reply;
import dev.serialize.internal.campaign.Request;
import dev.serialize.internal.campaign.Worker;
import dev.serialize.internal.experiment.Nearby;
import dev.serialize.internal.guide.Sightings;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.search.Execution;
import dev.serialize.internal.search.Prefix;
import dev.serialize.internal.search.PrefixStrategy;
import dev.serialize.internal.search.Search;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the runs that a campaign asks for, in this JVM. */
final class LocalWorker implements Worker {
  /** What the latest failure to be explained threw, if it was an exception. */
  @Nullable Throwable thrown;

  /** The reply that is being made, for one who must send it when a run is stuck. */
  volatile Reply reply = new Reply();

  private final Harness harness;
  private final Settings settings;
  private final boolean keepsOutcomes;
  private final boolean keepsGoing;
  private final LongConsumer beforeRun;
  private final BooleanSupplier stopped;

  /** The failures that have been described. Their like are only counted. */
  private final Set<String> described = new HashSet<>();

  private @Nullable Search search;
  private @Nullable Nearby nearby;
  private List<Settings> nearKinds = List.of();
  private boolean spoilt;
  private final Sightings sightings = new Sightings();

  /** The index of the sampled run that is being made, or -1. */
  private long running = -1;

  /** The limit of the request that is being answered. */
  private Limit limit = Limit.NONE;

  /**
   * Makes a worker.
   *
   * @param beforeRun hears the index of each sampled run before it is made
   * @param stopped asked between runs whether to reply at once
   */
  LocalWorker(Harness harness, LongConsumer beforeRun, BooleanSupplier stopped) {
    this.harness = harness;
    this.beforeRun = beforeRun;
    this.stopped = stopped;
    settings = harness.settings;
    keepsOutcomes = settings.options.flag(Option.OUTCOMES);
    keepsGoing = settings.options.flag(Option.KEEP_GOING);
  }

  /** Whether a run has changed the JVM for good, so that the next needs a new one. */
  boolean hasSpoiltJvm() {
    return spoilt;
  }

  @Override
  public String engine() {
    return harness.engine();
  }

  @Override
  public Reply ask(Request request) {
    reply = new Reply();
    limit = Limit.of(request.count, request.nanos);
    harness.deadline.set(request.deadline);
    harness.deadline.setEndOfSearch(request.endOfSearch);
    switch (request.job) {
      case SEEDS -> sample(request);
      case CHECKSUMS -> reply.checksums = harness.checksums(request.classes);
      case EXPLORE -> explore();
      case FOLLOW -> reply.execution = follow(requireNonNull(request.prefix));
      case NEAR -> near(request);
      case EXPLAIN -> explain(request);
    }
    harness.addWarnings(reply.tally);
    return reply;
  }

  private boolean goesOn() {
    Tally tally = reply.tally;
    return !reply.cut
        && limit.allows(tally.runs)
        && (keepsGoing || tally.findings.isEmpty())
        && !stopped.getAsBoolean();
  }

  private void sample(Request request) {

    do {
      long index = request.first + reply.tally.runs;
      long seed = request.seedAfter(reply.tally.runs);
      beforeRun.accept(index);
      running = index;
      boolean checked = settings.samplesRaces && isChecked(index);
      run(
          () ->
              Plans.sample(
                  settings,
                  seed,
                  false,
                  Sightings.isWatched(index)
                      ? Plans.watching(checked, sightings.watch(index, seed))
                      : Plans.watching(checked)),
          reply.tally);
    } while (goesOn());
    running = -1;
    reply.sightings = sightings.take();
    if (settings.options.flag(Option.RESUME)) {
      reply.checksums = harness.checksums(sightings.takeClasses());
    }
  }

  /** Looking for races makes a run several times slower, and most races show in most runs. */
  private static boolean isChecked(long run) {
    return run % (run < 8 ? 1 : run < 1024 ? 16 : 256) == 0;
  }

  private void near(Request request) {
    long seed = settings.options.number(Option.SEED);
    if (nearby == null) {
      Schedule schedule = ScheduleFile.parse(request.steps, "the schedule");
      nearby = new Nearby(schedule.segments());
      nearKinds =
          kindsOfRun(
              settings.following(schedule.options().withDefault(Option.NETWORK, Settings.REAL)),
              seed);
    }
    Nearby runs = nearby;

    do {
      long number = request.seed + reply.tally.runs;
      Settings kind = nearKinds.get((int) (number % nearKinds.size()));
      run(() -> Plans.recorded(kind, seed, runs.strategy(number)), reply.tally);
    } while (goesOn());
  }

  /**
   * An edit may have moved the bug to where the schedule's own run never switched: into a plain
   * field, a collection of the JDK, or a stale read.
   */
  private List<Settings> kindsOfRun(Settings stored, long seed) {
    Rules.Memory reads = stored.rules(Rules.Mode.EXACT, seed).memory();
    return List.of(
        stored,
        settings.fixing(seed, true, false, reads),
        stored,
        settings.fixing(seed, true, true, reads),
        settings.fixing(seed, true, false, settings.memory));
  }

  private void explore() {
    if (search == null) {
      search = new Search(settings.options);
    }

    do {
      Execution execution = follow(search.next());
      if (execution != null) {
        search.feed(execution);
      }
    } while (!search.isExhausted() && goesOn());
    reply.extent = search.extent();
  }

  /**
   * Makes one run of a systematic search, and returns what the search needs to know of it; null if
   * it was cut short.
   */
  private @Nullable Execution follow(Prefix prefix) {
    RunResult result = run(() -> Plans.withPrefix(settings, prefix), reply.tally);
    return result.wasCut() ? null : ((PrefixStrategy) result.plan().strategy()).execution();
  }

  private void explain(Request request) {
    harness.trust(request.signature);
    Schedule steps =
        request.steps.isEmpty() ? null : ScheduleFile.parse(request.steps, "the schedule");
    RunResult result =
        harness.run(
            () ->
                steps == null
                    ? Plans.sample(
                        request.isAtRealSpeed ? settings.atRealSpeed() : settings,
                        request.seed,
                        true)
                    : Plans.replay(
                        settings.following(steps.options()), request.seed, steps.segments(), true));
    reply.cut = result.wasCut();
    if (result.ending().verdict() == Verdict.FAIL) {
      thrown = result.ending().thrown();
      new Explainer(harness).file(result, request.command, Path.of(request.stem), reply.tally::add);
    }
  }

  private RunResult run(Supplier<Plan> plans, Tally tally) {
    boolean fresh = harness.isFresh();
    RunResult result = harness.run(plans);
    if (result.wasCut()) {
      reply.cut = true;
      reply.lingering = result.lingering();
      Finding suspect = harness.findingOfCut(result);
      if (suspect != null) {
        tally.add(suspect);
      }
      return result;
    }
    long seed = result.plan().seed();
    tally.runs++;
    spoilt |= result.run().spoiltJvm();
    harness.addWarnings(result, tally);
    if (keepsOutcomes
        && !(result.plan().strategy() instanceof PrefixStrategy strategy && strategy.isVoid())) {
      tally.addOutcome(harness.output(), 1, seed);
    }
    if (!result.passed()) {
      boolean first = described.add(Finding.groupOf(result.ending()));
      Finding finding = first ? describe(result) : Finding.of(result.ending(), seed);
      finding.fresh = fresh;
      finding.run = running;
      finding.isAtRealSpeed = result.plan().rules().timing().pace() == Pace.Kind.REAL;
      // Before the run is repeated, since that may never return.
      tally.add(finding);
      if (first && finding.isFailure() && !spoilt) {
        RunResult again =
            harness.run(finding.isAtRealSpeed ? () -> plans.get().atRealSpeed() : plans);
        finding.repeats = again.wasCut() || again.endsLike(result.ending());
      }
    }
    return result;
  }

  private Finding describe(RunResult result) {
    Explainer explainer = new Explainer(harness);
    Finding finding = explainer.describe(result);
    if (result.listener(Recorder.class) != null) {
      Schedule schedule = explainer.schedule(result, List.of());
      finding.steps = schedule == null ? "" : ScheduleFile.format(schedule);
    }

    return finding;
  }
}
