package dev.serialize.internal.session;

import dev.serialize.internal.journal.Journal;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.runtime.HeapInspector;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.terminal.Terminal;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The bare agent: one run on real threads, with the program's own streams. */
final class BareAgent {
  private final Harness harness;
  private final Options options;
  private final @Nullable Schedule schedule;
  private final boolean isBeforeSearch;
  private final PrintStream err = System.err;
  private final long start = System.nanoTime();
  private final Tally tally = new Tally();
  private final Summary summary = new Summary(tally);
  private final @Nullable BareSearch search;

  BareAgent(Harness harness, @Nullable Schedule schedule, boolean isBeforeSearch) {
    this.isBeforeSearch = isBeforeSearch;
    this.harness = harness;
    this.schedule = schedule;
    options = harness.settings.options;
    search =
        harness.settings.searches && schedule == null ? new BareSearch(harness.settings) : null;
  }

  /** Checks the user's options, and adds those of the schedule and a seed. */
  static Options complete(Options given, @Nullable Schedule schedule) {
    for (Option option : given.asMap().keySet()) {
      if (option.use == Option.Use.LAUNCHER) {
        throw new UsageException(
            "option '"
                + option.key
                + "' is the launcher's: java -jar serialize.jar run --"
                + option.key
                + " ...");
      }
    }
    if (given.is(Option.STRATEGY, "reach") || given.is(Option.STRATEGY, "exitblock-rw")) {
      throw new UsageException(
          "strategy "
              + given.text(Option.STRATEGY)
              + " needs the launcher: java -jar serialize.jar explore -- ...");
    }
    if (given.has(Option.TIME) && given.is(Option.STRATEGY, "interactive")) {
      throw new UsageException("option 'time' does not go with strategy=interactive");
    }
    given.checkOutputs();
    Options options = schedule == null ? given : schedule.options().overriddenBy(given);
    if (options.is(Option.STRATEGY, "interactive") && !options.has(Option.SEED)) {
      // Without a seed to be true to, a person is asked at the consistent states only.
      options = options.withDefault(Option.POINTS, "sync").withDefault(Option.JDK, "closed");
    }
    // The runs of a search must all have the same world.
    return options.withDefault(
        Option.SEED, options.is(Option.STRATEGY, "exitblock") ? 1 : Rng.drawSeed());
  }

  int run() throws IOException, InterruptedException {
    long seed = options.number(Option.SEED);
    err.println(
        "serialize: "
            + (schedule == null
                ? ""
                : "replaying " + Text.plain(options.text(Option.REPLAY)) + " with ")
            + harness.settings.describe(seed));
    Watchdog.watch(harness, new Alarm());
    if (schedule != null) {
      harness.follow(schedule);
    }
    if (schedule == null && search == null) {
      harness.welcomeOutsiders(new Remarks());
    }
    RunResult result = isInteractive() ? new Stepping(harness, schedule).run() : attempt(seed);
    if (result.ending().thrown() instanceof UsageException misuse) {
      // Our own main classes take their arguments from a schedule file.
      throw schedule == null
          ? misuse
          : new UsageException(options.text(Option.REPLAY) + ": " + misuse.getMessage(), misuse);
    }
    if (schedule == null && !isInteractive() && harness.isInDoubt(result)) {
      if (!result.run().hasTakenInput) {
        return againAtRealSpeed();
      }
      result =
          new RunResult(
              result.plan(),
              result.run(),
              Ending.inconclusive(
                  "the run failed while its clock skipped ahead ("
                      + result.ending().message()
                      + "), and its input cannot be read twice; add step-cost=real to see whether the failure is true"));
    }
    if (!result.wasCut()) {
      harness.addWarnings(result, tally);
    }
    harness.addWarnings(tally);
    if (!result.passed()) {
      Finding finding = new Explainer(harness).describe(result, schedule);
      // Someone who steps has seen the report when the run ended.
      finding.text = isInteractive() ? "" : finding.text;
      tally.add(finding);
    } else if (schedule != null && !schedule.failure().isEmpty() && !isInteractive()) {
      err.println(
          "serialize: this run passes: the schedule no longer ends in its failure ("
              + Text.plain(schedule.failure())
              + ")");
    }
    if (search != null && !result.wasCut()) {
      search.finish(harness, result, summary, err);
    }
    int status = report();
    return result.ending().kind() == FailureKind.EXIT ? result.run().exitStatus() : status;
  }

  /** This JVM has only the one run, so another has to tell whether its failure is true. */
  private int againAtRealSpeed() throws IOException, InterruptedException {
    err.println(
        "serialize: the run failed while its clock skipped ahead, so it is made again at real speed");

    Options again =
        options.after((System.nanoTime() - start) / 1e9).with(Option.STEP_COST, Settings.REAL);

    Process child =
        new ProcessBuilder(OwnCommand.withAgentOptions(again.forAgent())).inheritIO().start();
    Runtime.getRuntime().addShutdownHook(new Thread(child::destroy));
    return child.waitFor();
  }

  private boolean isInteractive() {
    return options.is(Option.STRATEGY, "interactive");
  }

  private RunResult attempt(long seed) {
    Plan unwatched =
        search != null
            ? Plans.withPrefix(harness.settings, search.next())
            : schedule == null
                ? Plans.sample(harness.settings, seed, false)
                : Plans.replay(harness.settings, seed, schedule.segments(), false);
    // Most runs of a seed pass, and must not pay for the details of a report.
    List<Listener> listeners =
        Explainer.watchers(
            harness.settings,
            seed,
            schedule == null
                ? new Journal(new HeapInspector())
                : Explainer.journal(harness.settings, step -> true));
    listeners.addAll(0, unwatched.listeners());
    Plan plan =
        new Plan(seed, unwatched.cpus(), unwatched.rules(), unwatched.strategy(), listeners, true);
    PrintStream out = System.out;
    RunResult result = harness.attempt(plan, true);
    out.flush();
    String unfinished =
        schedule != null && result.passed() ? ((Replay) plan.strategy()).unfinished() : null;
    if (unfinished != null) {
      result = new RunResult(plan, result.run(), Ending.inconclusive(unfinished));
    }
    if (options.has(Option.TRACE)) {
      Explainer.closeTrace(result);
    }
    return result;
  }

  private final class Remarks implements Consumer<String> {
    @Override
    public void accept(String remark) {
      err.println("serialize: " + remark);
    }
  }

  private final class Alarm implements Consumer<Finding> {
    @Override
    public void accept(Finding finding) {
      tally.add(finding);
      Runtime.getRuntime().halt(report());
    }
  }

  private int report() {
    tally.runs = 1;
    summary.seconds = (System.nanoTime() - start) / 1e9;
    // A thread that is stuck may hold the lock of System.err.
    PrintStream raw =
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, Charset.defaultCharset());
    for (String warning : tally.warnings.values()) {
      raw.println("serialize: warning: " + Text.plainLines(warning));
    }
    for (Finding finding : tally.findings.values()) {
      String verdict =
          "serialize: " + (finding.isFailure() ? "fail: " + finding.kind : "inconclusive");
      if (isInteractive()) {
        raw.println(verdict + (finding.isFailure() ? "" : ": " + Text.plain(finding.message)));
        raw.print(finding.text);
        continue;
      } else if (isBeforeSearch && !finding.isFailure() && !Deadline.hasCut(finding)) {
        raw.println("serialize: " + Text.plain(finding.message));
        continue;
      }
      String file = search != null ? finding.schedule : options.text(Option.REPLAY);
      summary.timeUp = Deadline.hasCut(finding) ? finding.message : "";
      raw.println(
          verdict
              + (file.isEmpty() ? " with seed " + finding.seed : "")
              + summary.describeTime()
              + "\n");
      raw.println(Terminal.show(finding.text));
      if (finding.isFailure() && finding.cause.isEmpty() && file.isEmpty()) {
        raw.println("To find the cause:\n  " + Text.shell(OwnCommand.underLauncher(given())));
      }
      raw.println(
          "To replay:\n  "
              + Text.shell(
                  OwnCommand.withAgentOptions(
                      file.isEmpty() ? given().toString() : Option.REPLAY.key + "=" + file)));
    }
    SummaryJson.write(summary, options);
    return summary.verdict().status;
  }

  private Options given() {
    Options run = options.ofRun();
    return run.is(Option.STRATEGY, "auto") ? run.without(Option.STRATEGY) : run;
  }
}
