package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.List;

/** {@code serialize step}. */
final class StepCommand extends Command {
  StepCommand() {
    super(
        "step",
        "[FILE] [options] [-- JAVA_ARGS]",
        "Lets you pick each thread. A seed or a saved schedule suggests the choices.");
    takesRunOptions();
    takes(Option.REPLAY);
    options.remove(Option.STRATEGY);
  }

  @Override
  int execute(Invocation invocation) throws IOException, InterruptedException {
    Options options = invocation.options().with(Option.STRATEGY, "interactive");
    List<String> files = invocation.operands();
    if (files.size() + (options.has(Option.REPLAY) ? 1 : 0) > 1) {
      throw new UsageException("step takes at most one schedule file; the program comes after --");
    }
    options = files.isEmpty() ? options : options.with(Option.REPLAY, files.get(0));
    return BareJvm.run(
        options,
        options.has(Option.REPLAY)
            ? ReplayCommand.program(options, invocation)
            : invocation.program());
  }
}
