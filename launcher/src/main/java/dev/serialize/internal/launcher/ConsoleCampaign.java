package dev.serialize.internal.launcher;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.suite.PairsPage;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.Ticker;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A campaign as {@code run} and {@code explore} conduct it: on worker JVMs, with Ctrl-C and a
 * printed result.
 */
final class ConsoleCampaign {
  final Campaign campaign;
  private final Options options;
  private final WorkerJvms workers;
  private int status = -1;

  ConsoleCampaign(Options options, List<String> program) throws IOException {
    TextFiles.checkWritable(options.path(Option.OUT), true);
    this.options = options;
    workers = new WorkerJvms(options, program);
    campaign = new Campaign(new Settings(options), workers);
  }

  /** Returns the exit status. With a schedule, it searches near that. */
  @SuppressWarnings("try") // The ticker only has to be closed.
  int conduct(@Nullable Schedule near) throws IOException, InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::interrupted));
    try {
      try (Ticker unused = Ticker.start(Console::repeatProgress)) {
        if (near == null) {
          campaign.run();
        } else {
          campaign.runNear(near);
        }
      }
      return conclude();
    } finally {
      synchronized (campaign) {
        status = Math.max(status, 0);
        workers.close();
      }
    }
  }

  private void interrupted() {
    synchronized (campaign) {
      if (status < 0) {
        workers.close();
        campaign.interrupt();
        Runtime.getRuntime().halt(conclude());
      }
    }
  }

  private void writePage(Summary summary) {
    PairCoverage pairs = summary.pairs;
    if (summary.verdict() != Verdict.PASS || pairs == null || pairs.seen == 0 || pairs.runs < 2) {
      return;
    }
    Path file = campaign.fileOfSearch("-pairs.html");
    try {
      TextFiles.write(file, PairsPage.of(workers.name(), pairs));
      summary.details.put(Printer.PAGE, file.toString());
    } catch (UsageException e) {
      summary.tally.warn(String.valueOf(e.getMessage()));
    }
  }

  private int conclude() {
    synchronized (campaign) {
      writePage(campaign.summary);
      new Printer(options, workers.command()).print(campaign.summary);
      SummaryJson.write(campaign.summary, options);
      status = campaign.summary.verdict().status;
      return status;
    }
  }
}
