package dev.serialize.internal.launcher;

import dev.serialize.internal.model.Rng;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** {@code serialize run}. */
final class RunCommand implements Command {
  @Override
  public String name() {
    return "run";
  }

  @Override
  public String synopsis() {
    return "[options] -- JAVA_ARGS";
  }

  @Override
  public String purpose() {
    return "Tries seeds S, S+1, ... and stops at the first failure.";
  }

  @Override
  public Set<Option> options() {
    return Command.campaignOptionsAnd(Option.SHARD);
  }

  @Override
  public int execute(Invocation invocation) throws IOException, InterruptedException {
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
    return console.conduct();
  }
}
