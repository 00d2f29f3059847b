package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** {@code serialize explore}. */
final class ExploreCommand implements Command {
  @Override
  public String name() {
    return "explore";
  }

  @Override
  public String synopsis() {
    return "[options] -- JAVA_ARGS";
  }

  @Override
  public String purpose() {
    return "Tries every schedule that can make a difference.";
  }

  @Override
  public Set<Option> options() {
    return Command.campaignOptionsAnd(Option.MAX_PREEMPTIONS);
  }

  @Override
  public int execute(Invocation invocation) throws IOException, InterruptedException {
    List<String> program = invocation.program();
    Options options =
        invocation.options().withDefault(Option.STRATEGY, "reach").withDefault(Option.SEED, 1);
    if (!Settings.isSearch(options.text(Option.STRATEGY))) {
      throw new UsageException(
          "explore takes the strategy reach, exitblock or exitblock-rw, not "
              + options.text(Option.STRATEGY));
    }
    return new ConsoleCampaign(options, program).conduct();
  }
}
