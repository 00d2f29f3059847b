package dev.serialize.internal.terminal;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The words of commands that users are told to run. */
public final class Commands {
  private Commands() {}

  /** This JVM's {@code java}; just that word if it is also the first on the path. */
  public static String java() {
    Path own = Path.of(System.getProperty("java.home"), "bin", "java");
    for (String folder : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1)) {
      try {
        Path found = Path.of(folder, "java");
        if (Files.isExecutable(found)) {
          return Files.isSameFile(found, own) ? "java" : own.toString();
        }
      } catch (IOException | InvalidPathException e) {
        break;
      }
    }
    return own.toString();
  }

  /** The command with which the launcher makes and explains the one run of a seed. */
  public static List<String> oneRun(String jar, Options options, List<String> program) {
    List<String> command = new ArrayList<>(List.of(java(), "-jar", jar, "run"));
    options
        .with(Option.RUNS, 1)
        .asMap()
        .forEach((option, value) -> command.add("--" + option.key + "=" + value));
    command.add("--");
    command.addAll(program);
    return command;
  }

  /** Whether this option of {@code java} lets a debugger in. */
  public static boolean startsDebugger(String option) {
    return option.startsWith("-agentlib:jdwp")
        || option.startsWith("-Xrunjdwp")
        || option.startsWith("-agentpath:") && option.contains("jdwp.");
  }

  /** The path of serialize.jar. */
  public static Path jar() {
    try {
      return Path.of(Commands.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot find serialize.jar", e);
    }
  }

  /** The path relative to the working folder, if it is below that. */
  public static String shortPath(Path path) {
    Path here = Path.of("").toAbsolutePath();
    return (path.startsWith(here) ? here.relativize(path) : path).toString();
  }
}
