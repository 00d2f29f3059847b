package dev.serialize.internal.session;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.terminal.Commands;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The command that started this JVM. */
final class OwnCommand {
  private static final String AGENT = "-javaagent:";

  private OwnCommand() {}

  /** The same command with other options for our agent. */
  static List<String> withAgentOptions(String options) {
    List<String> command = new ArrayList<>(List.of(Commands.java(), AGENT + jar() + "=" + options));
    command.addAll(javaArguments());
    return command;
  }

  /** The command with which the launcher makes this one run. */
  static List<String> underLauncher(Options options) {
    return Commands.oneRun(jar(), options, javaArguments());
  }

  private static String jar() {
    String jar = Commands.jar().toString();
    for (String option : Internals.jvmOptions()) {
      jar = isOurs(option) ? jarOf(option) : jar;
    }
    return jar;
  }

  /** What follows {@code java}, without our agent. */
  static List<String> javaArguments() {
    List<String> arguments =
        new ArrayList<>(
            ProcessHandle.current()
                .info()
                .arguments()
                .map(Arrays::asList)
                .orElseGet(OwnCommand::guess));
    arguments.removeIf(OwnCommand::isOurs);
    return arguments;
  }

  /** Where the system does not tell, or not all of a long command. Quoting is lost. */
  private static List<String> guess() {
    List<String> arguments = new ArrayList<>(List.of(Internals.jvmOptions()));
    String path = System.getProperty("java.class.path", "");
    String command = System.getProperty("sun.java.command", "");
    if (System.getProperty("jdk.module.main") != null) {
      arguments.add("-m");
    } else {
      arguments.addAll(
          !path.isEmpty() && command.startsWith(path) ? List.of("-jar") : List.of("-cp", path));
    }
    arguments.addAll(List.of(command.split(" ", -1)));
    return arguments;
  }

  private static boolean isOurs(String option) {
    return option.startsWith(AGENT)
        && new File(jarOf(option)).getName().equals(Commands.jar().getFileName().toString());
  }

  private static String jarOf(String option) {
    return option.substring(AGENT.length(), (option + "=").indexOf('='));
  }
}
