package dev.serialize.internal.session;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.UsageException;
import dev.serialize.internal.report.Finding;
import dev.serialize.internal.report.Summary;
import dev.serialize.internal.report.Tally;
import dev.serialize.internal.runtime.Plan;
import dev.serialize.internal.schedule.Replay;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The bare agent: one run on real threads, with the program's own streams. */
final class Bare {
  private final Stage stage;
  private final Options options;
  private final @Nullable Schedule schedule;
  private final PrintStream err = System.err;
  private final long start = System.nanoTime();
  private final Tally tally = new Tally();

  Bare(Stage stage, @Nullable Schedule schedule) {
    this.stage = stage;
    this.schedule = schedule;
    options = stage.settings.options;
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
    if (given.is(Option.STRATEGY, "reach")) {
      throw new UsageException(
          "strategy reach needs the launcher: java -jar serialize.jar explore -- ...");
    }
    if (given.has(Option.JSON)) {
      TextFiles.checkWritable(given.path(Option.JSON), false);
    }
    Options options = schedule == null ? given : schedule.options().overriddenBy(given);
    return options.withDefault(Option.SEED, Rng.drawSeed());
  }

  int run() {
    long seed = options.number(Option.SEED);
    err.println(
        "serialize: "
            + (schedule == null
                ? ""
                : "replaying " + Text.plain(options.text(Option.REPLAY)) + " with ")
            + stage.settings.describe(seed));
    Watchdog.watch(stage.settings, new Alarm());
    Plan plan =
        schedule == null
            ? Plans.sample(stage.settings, seed, true)
            : Plans.replay(stage.settings, seed, schedule.segments(), true);
    PrintStream out = System.out;
    Trial trial = stage.attempt(plan, true);
    out.flush();
    String unfinished =
        trial.passed() && plan.strategy() instanceof Replay replay ? replay.unfinished() : null;
    if (unfinished != null) {
      trial = new Trial(plan, trial.run(), Ending.inconclusive(unfinished));
    }
    stage.addWarnings(trial, tally);
    stage.addWarnings(tally);
    if (!trial.passed()) {
      tally.add(new Explainer(stage).describe(trial));
    } else if (schedule != null && !schedule.failure().isEmpty()) {
      err.println(
          "serialize: pass: the schedule no longer ends in its failure ("
              + Text.plain(schedule.failure())
              + ")");
    }
    int status = report();
    return trial.ending().kind() == Ending.Kind.EXIT ? trial.run().exitStatus() : status;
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
    Summary summary = new Summary(tally);
    summary.seconds = (System.nanoTime() - start) / 1e9;
    // A thread that is stuck may hold the lock of System.err.
    PrintStream raw =
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, Charset.defaultCharset());
    for (String warning : tally.warnings.values()) {
      raw.println("serialize: warning: " + Text.plainLines(warning));
    }
    for (Finding finding : tally.findings.values()) {
      raw.println(
          "serialize: "
              + (finding.isFailure() ? "fail: " + finding.kind : "inconclusive")
              + " with seed "
              + finding.seed
              + "\n");
      raw.println(finding.text);
      raw.println(
          "To replay:\n  "
              + Text.shell(
                  OwnCommand.withAgentOptions(
                      schedule == null
                          ? given().toString()
                          : Option.REPLAY.key + "=" + options.text(Option.REPLAY))));
    }
    if (options.has(Option.JSON)) {
      TextFiles.write(options.path(Option.JSON), summary.toJson());
    }
    return summary.verdict().status;
  }

  private Options given() {
    Options run = options.ofRun();
    return run.is(Option.STRATEGY, "auto") ? run.without(Option.STRATEGY) : run;
  }
}
