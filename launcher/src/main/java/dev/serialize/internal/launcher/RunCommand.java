package dev.serialize.internal.launcher;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** {@code serialize run}. */
final class RunCommand extends Command {
  RunCommand() {
    super(
        "run",
        "[options] -- JAVA_ARGS",
        "Tries one seed after another, and stops at the first failure.");
    takesCampaignOptions();
    takes(Option.SHARD, Option.GUIDE, Option.RESUME);
  }

  @Override
  int execute(Invocation invocation) throws IOException, InterruptedException {
    List<String> program = invocation.program();
    Options given = invocation.options();
    String strategy = given.text(Option.STRATEGY);
    if (Settings.isSearch(strategy) || strategy.equals("interactive")) {
      throw new UsageException(
          "strategy "
              + strategy
              + " belongs to the command "
              + (Settings.isSearch(strategy) ? "explore" : "step"));
    }
    // Shards must agree on their seeds.
    Options options = given.withDefault(Option.SEED, given.has(Option.SHARD) ? 1 : Rng.drawSeed());
    ConsoleCampaign console = new ConsoleCampaign(options, program);
    Map<String, String> details = console.campaign.summary.details;
    details.put("options", options.ofRun().toString());
    details.put("program", Printer.programName(program));
    if (options.has(Option.SHARD)) {
      details.put("shard", options.text(Option.SHARD));
    }
    return console.conduct(null);
  }
}
