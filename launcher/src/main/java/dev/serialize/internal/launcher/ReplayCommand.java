package dev.serialize.internal.launcher;

import dev.serialize.internal.debug.Relay;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.monitor.MonitorSearch;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.session.Launch;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import dev.serialize.internal.threadsafe.SafetySearch;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** {@code serialize replay}. */
final class ReplayCommand extends Command {
  private static final int DEFAULT_PORT = 5005;

  /** By its name, since the class needs JUnit. */
  private static final String TEST_MAIN = "dev.serialize.internal.junit.TestMain";

  ReplayCommand() {
    super(
        "replay",
        "FILE [options] [-- JAVA_ARGS]",
        "Follows a saved schedule, and searches near it if it no longer leads to its failure.");
    takes(Option.RACES, Option.PATIENCE, Option.TRACE, Option.JSON);
    takes(Option.RUNS, Option.TIME, Option.OUT, Option.SHRINK);
    takes("--exact", "", "Make the one run only, and do not search.");
    takes("--debug", "", "Wait for a debugger (JDWP) on the loopback interface.");
    takes("--port", "N", "The port for --debug; 0 for any. Default: " + DEFAULT_PORT + ".");
  }

  @Override
  int execute(Invocation invocation) throws IOException, InterruptedException {
    if (invocation.operands().size() != 1) {
      throw new UsageException(
          "replay takes one schedule file, as in: replay serialize-out/Main-seed-7.schedule");
    }
    Options given = invocation.options();
    Options options =
        given
            .without(Option.RUNS)
            .without(Option.OUT)
            .without(Option.SHRINK)
            .with(Option.REPLAY, invocation.operands().get(0));
    List<String> program = program(options, invocation);
    if (!"true".equals(invocation.own().get("--debug"))) {
      if (invocation.own().containsKey("--port")) {
        throw new UsageException("--port goes with --debug");
      }
      Schedule schedule = ScheduleFile.read(options.path(Option.REPLAY));
      if (schedule.failure().isEmpty() || "true".equals(invocation.own().get("--exact"))) {
        return BareJvm.run(options, program);
      }
      // Since a search follows, this replay says only briefly if it comes to no verdict.
      int status = BareJvm.run(Launch.BEFORE_SEARCH, options, program, null);
      boolean isSettled = status != Verdict.PASS.status && status != Verdict.INCONCLUSIVE.status;
      return isSettled ? status : searchNear(schedule, given, program);
    }
    try (Relay relay =
        new Relay(invocation.number("--port", DEFAULT_PORT, 0, 65_535), Console::say)) {
      return BareJvm.run("", options, program, relay);
    }
  }

  private static int searchNear(Schedule schedule, Options given, List<String> program)
      throws IOException, InterruptedException {
    Console.say("searching near the schedule for its " + Text.plain(schedule.failure()));
    // The search varies these two from run to run.
    Options options = schedule.options().without(Option.POINTS).without(Option.JDK);
    return new ConsoleCampaign(options.overriddenBy(given), program).conduct(schedule);
  }

  /** The program that the user has given, or else that of the schedule. */
  static List<String> program(Options options, Invocation invocation) {
    Schedule schedule = ScheduleFile.read(options.path(Option.REPLAY));
    List<String> given = invocation.javaArguments();
    if (schedule.command().indexOf(TEST_MAIN) == 1 && !given.contains(TEST_MAIN)) {
      return test(schedule.command(), given, options.text(Option.REPLAY));
    }
    List<String> program = given.isEmpty() ? schedule.command() : given;
    if (program.isEmpty()) {
      throw new UsageException(
          options.text(Option.REPLAY)
              + " holds no command; give the program after --. If an earlier release wrote it for a test, "
              + "run or debug that test with -Dserialize.replay="
              + options.text(Option.REPLAY));
    }
    boolean isPath = program.get(0).equals(MonitorSearch.PATH);
    if (isPath || program.get(0).equals(SafetySearch.SCENARIO)) {
      throw new UsageException(
          options.text(Option.REPLAY)
              + " comes from "
              + (isPath ? "MonitorExplorer" : "ThreadSafety")
              + "; replay it there, with options(\"replay=FILE\")");
    }
    return program;
  }

  /** What the user gives stands in for the file with the arguments of the test's JVM. */
  private static List<String> test(List<String> command, List<String> given, String schedule) {
    if (!given.isEmpty()) {
      return Stream.concat(given.stream(), command.stream().skip(1)).toList();
    }
    String file = command.get(0);
    if (file.startsWith("@") && !new File(file.substring(1)).isFile()) {
      throw new UsageException(
          file.substring(1)
              + " is missing, which has the test's class path. Replay from the folder of the test's project, "
              + "or run the test once with -Dserialize.replay="
              + schedule
              + ", or add: -- -cp CLASS_PATH");
    }
    return command;
  }
}
