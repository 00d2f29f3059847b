package dev.serialize.internal.launcher;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Spelling;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;

/** {@code java -jar serialize.jar COMMAND ...}. */
public final class Main {
  private static final List<Command> COMMANDS =
      List.of(
          new RunCommand(),
          new ExploreCommand(),
          new ReplayCommand(),
          new StepCommand(),
          new MergeCommand(),
          new ThreadSafeCommand(),
          new MonitorCommand(),
          new ScriptCommand(),
          new ReviewCommand(),
          new InstallCommand());

  private Main() {}

  public static void main(String[] arguments) {
    int status;
    try {
      status = execute(List.of(arguments));
    } catch (UsageException e) {
      Console.say(Text.plainLines(String.valueOf(e.getMessage())));
      status = UsageException.STATUS;
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      Console.say("inconclusive: internal error: " + e);
      if (Boolean.getBoolean("serialize.debug")) {
        e.printStackTrace();
      }
      status = Verdict.INCONCLUSIVE.status;
    }
    System.exit(status);
  }

  static int execute(List<String> arguments) throws IOException, InterruptedException {
    String name = arguments.isEmpty() ? "" : arguments.get(0);
    for (Command command : COMMANDS) {
      if (command.name.equals(name)) {
        Invocation invocation = Invocation.parse(command, arguments.subList(1, arguments.size()));
        return invocation == null ? 0 : command.execute(invocation);
      }
    }
    switch (name) {
      case "", "help", "--help", "-h" -> usage(name.isEmpty() ? System.err : System.out);
      case "--version", "-V" ->
          System.out.println("serialize " + Main.class.getPackage().getImplementationVersion());
      default -> {
        List<String> names = COMMANDS.stream().map(command -> command.name).toList();
        String suggestion = Spelling.suggest(name, names, "");
        throw new UsageException(
            "unknown command '"
                + Text.plain(name)
                + "'"
                + (suggestion.isEmpty()
                    ? "; the commands are " + String.join(", ", names)
                    : suggestion));
      }
    }
    return name.isEmpty() ? UsageException.STATUS : 0;
  }

  private static void usage(PrintStream out) {
    out.println(
        "Runs a Java program one thread at a time, under seeded and replayable schedules.\n");
    for (Command command : COMMANDS) {
      out.println(
          "  serialize " + command.name + " " + command.synopsis + "\n      " + command.purpose);
    }
    out.println(
        "  java -javaagent:serialize.jar=seed=42[,key=value...] JAVA_ARGS\n      Makes one run.\n");
    out.println(
        "JAVA_ARGS is what would follow 'java'. 'serialize COMMAND --help' lists the options.");
    out.println("Exit status: 0 pass, 1 failure found, 2 bad usage or input, 3 inconclusive.");
  }
}
