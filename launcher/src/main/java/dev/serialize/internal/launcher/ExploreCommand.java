package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.List;

/** {@code serialize explore}. */
final class ExploreCommand extends Command {
  ExploreCommand() {
    super("explore", "[options] -- JAVA_ARGS", "Tries every schedule that can make a difference.");
    takesCampaignOptions();
    takes(Option.MAX_PREEMPTIONS);
  }

  @Override
  int execute(Invocation invocation) throws IOException, InterruptedException {
    List<String> program = invocation.program();
    Options options =
        invocation.options().withDefault(Option.STRATEGY, "reach").withDefault(Option.SEED, 1);
    if (!Settings.isSearch(options.text(Option.STRATEGY))) {
      throw new UsageException(
          "explore takes the strategy reach, exitblock or exitblock-rw, not "
              + options.text(Option.STRATEGY));
    }
    return new ConsoleCampaign(options, program).conduct(null);
  }
}
