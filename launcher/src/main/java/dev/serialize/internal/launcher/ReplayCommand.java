package dev.serialize.internal.launcher;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.UsageException;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** {@code serialize replay}. */
final class ReplayCommand implements Command {
  @Override
  public String name() {
    return "replay";
  }

  @Override
  public String synopsis() {
    return "FILE [options] [-- JAVA_ARGS]";
  }

  @Override
  public String purpose() {
    return "Follows a saved schedule, with the command that it holds unless you give another.";
  }

  @Override
  public Set<Option> options() {
    return EnumSet.of(Option.RACES, Option.PATIENCE, Option.JSON);
  }

  @Override
  public int execute(Invocation invocation) throws IOException, InterruptedException {
    if (invocation.operands().size() != 1) {
      throw new UsageException(
          "replay takes one schedule file, as in: replay serialize-out/Main-seed-7.schedule");
    }
    Options options = invocation.options().with(Option.REPLAY, invocation.operands().get(0));
    Schedule schedule = ScheduleFile.read(options.path(Option.REPLAY));
    List<String> program =
        invocation.javaArguments().isEmpty() ? schedule.command() : invocation.javaArguments();
    if (program.isEmpty()) {
      throw new UsageException(
          options.text(Option.REPLAY) + " holds no command; give the program after --");
    }
    return BareJvm.run(options, List.of(), program);
  }
}
