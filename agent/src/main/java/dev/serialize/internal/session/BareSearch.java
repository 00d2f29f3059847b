package dev.serialize.internal.session;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.campaign.Coverage;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.search.Prefix;
import dev.serialize.internal.search.PrefixStrategy;
import dev.serialize.internal.search.Search;
import dev.serialize.internal.search.StateFile;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The bare agent's part in a depth-first search: the next run, and the file that says which. */
final class BareSearch {
  private final Path file;
  private final String identity;
  private final Search search;

  /** Throws if the file is another search's, or says that there is nothing left to run. */
  BareSearch(Settings settings) {
    Options options = settings.options;
    file = options.path(Option.STATE);
    identity = System.getProperty("sun.java.command", "") + " " + options.ofRun();
    search = new Search(options.with(Option.STATE, file));
    TextFiles.checkWritable(file, false);
    if (Files.exists(file)) {
      TextFiles.parse(
          file,
          text -> {
            StateFile.parse(text, file.toString(), identity, search);
            return search;
          });
    }
    if (search.isExhausted()) {
      throw new UsageException(
          "the search in "
              + file
              + " is complete after "
              + Text.count(search.runs(), "run")
              + "; delete the file to begin again");
    }
  }

  Prefix next() {
    return search.next();
  }

  /**
   * Learns from the run. A failure leaves its schedule beside the state, since no seed leads to it.
   */
  void finish(Harness harness, RunResult result, Summary summary, PrintStream err) {
    PrefixStrategy strategy = (PrefixStrategy) result.plan().strategy();
    search.feed(strategy.execution());
    TextFiles.write(file, StateFile.format(search, identity));
    Schedule schedule =
        result.passed()
            ? null
            : new Explainer(harness).schedule(result, OwnCommand.javaArguments());
    for (Finding finding :
        schedule == null ? List.<Finding>of() : summary.tally.findings.values()) {
      finding.schedule = file + "." + search.runs() + ".schedule";
      ScheduleFile.write(requireNonNull(schedule), Path.of(finding.schedule));
    }
    Coverage.judge(summary, search.extent());
    String state =
        !search.isExhausted()
            ? "more are left"
            : "that was the last" + Coverage.describe(summary.gaps, harness.settings.options);
    err.println("serialize: schedule " + search.runs() + " of the search; " + state);
  }
}
