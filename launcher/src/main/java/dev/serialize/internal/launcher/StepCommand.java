package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** {@code serialize step}. */
final class StepCommand implements Command {
  @Override
  public String name() {
    return "step";
  }

  @Override
  public String synopsis() {
    return "[FILE] [options] [-- JAVA_ARGS]";
  }

  @Override
  public String purpose() {
    return "Lets you pick each thread. A seed or a saved schedule suggests the choices.";
  }

  @Override
  public Set<Option> options() {
    Set<Option> options = Command.runOptionsAnd(Option.REPLAY, Option.TRACE, Option.JSON);
    options.remove(Option.STRATEGY);
    return options;
  }

  @Override
  public int execute(Invocation invocation) throws IOException, InterruptedException {
    Options options = invocation.options().with(Option.STRATEGY, "interactive");
    List<String> files = invocation.operands();
    if (files.size() + (options.has(Option.REPLAY) ? 1 : 0) > 1) {
      throw new UsageException("step takes at most one schedule file; the program comes after --");
    }
    options = files.isEmpty() ? options : options.with(Option.REPLAY, files.get(0));
    return BareJvm.run(
        options,
        List.of(),
        options.has(Option.REPLAY)
            ? ReplayCommand.program(options, invocation)
            : invocation.program());
  }
}
