package dev.serialize.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Starts JVMs with the finished jar, in a folder of their own and always with a time limit. */
record Shell(Jdk jdk, Path folder) {
  static final Path ROOT = Path.of(System.getProperty("serialize.root"));
  static final Path JAR = ROOT.resolve("launcher/target/serialize.jar");

  static final Path TESTS = ROOT.resolve("integration-tests/target/test-classes");

  static final int SECONDS = 180;
  static final String SUMMARY = "summary.json";
  static final String ERR = "err.log";

  /** Whether {@link #search} and {@link #repeat} start processes too: {@code -Dprocesses}. */
  private static final boolean PROCESSES = Boolean.getBoolean("processes");

  /** The tests' JVMs live for a second or two, which does not repay the optimizing compiler. */
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  /** A shell in a new folder below {@code target}, which is kept for a look after a failure. */
  static Shell on(Jdk jdk) {
    try {
      Path work = Files.createDirectories(ROOT.resolve("integration-tests/target/work"));
      return new Shell(jdk, Files.createTempDirectory(work, "run"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs the launcher with a summary. The words of {@code command} are separated by spaces. */
  Result launcher(String command, List<String> program) {
    return java(
        "-jar", JAR, List.of(command.strip().split(" +", -1)), "--json", SUMMARY, "--", program);
  }

  /** Runs the bare agent with a summary. */
  Result agent(String options, List<String> program) {
    return java("-javaagent:" + JAR + "=json=" + SUMMARY + "," + options, program);
  }

  /**
   * Does what {@link #launcher} does for {@code run} and {@code explore}, but in a {@link
   * SharedJvm}. Standard error has the result, but not the lines that tell of progress.
   */
  Result search(String command, List<String> program) {
    if (PROCESSES) {
      return launcher(command, program);
    }
    List<String> words = List.of(command.strip().split(" +--", -1));
    String options =
        Stream.concat(
                Stream.of(words.get(0).equals("explore") ? "strategy=reach" : "runs=10000"),
                words.stream().skip(1).map(word -> word.replace(' ', '=')))
            .filter(option -> !option.equals("jobs=1"))
            .collect(Collectors.joining(","));
    return new Result(SharedJvm.search(this, options, program), "", read(ERR), summary());
  }

  /**
   * Does what {@link #agent} does for a seed or a schedule, but in a {@link SharedJvm}: another one
   * than has searched for this shell.
   */
  Result repeat(String options, List<String> program) {
    if (PROCESSES) {
      return agent(options, program);
    }
    int status =
        SharedJvm.repeat(this, "runs=1,shrink=0,outcomes,engine=threads," + options, program);
    Result result = new Result(status, "", read(ERR), summary());
    return new Result(
        status, String.join("", result.outcomes().keySet()), result.err(), result.summary());
  }

  /** A list among the arguments stands for its elements. */
  Result java(Object... arguments) {
    return execute("", jdk.tool("java"), List.of(arguments));
  }

  Result execute(String input, Object... command) {
    try {
      Process process = start(command);
      try (OutputStream in = process.getOutputStream()) {
        in.write(input.getBytes(UTF_8));
      }
      return await(process);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Process start(Object... command) throws IOException {
    Files.deleteIfExists(folder.resolve(SUMMARY));
    return builder(command).redirectOutput(folder.resolve("out.log").toFile()).start();
  }

  ProcessBuilder builder(Object... command) {
    ProcessBuilder builder =
        new ProcessBuilder(words(List.of(command)).toList()).directory(folder.toFile());
    builder.environment().put("LC_ALL", "C.UTF-8");
    if (Boolean.getBoolean("serialize.quickStart")) {
      builder.environment().put("JAVA_TOOL_OPTIONS", QUICK_START);
    }
    return builder.redirectError(folder.resolve(ERR).toFile());
  }

  Result await(Process process) throws IOException {
    return await(process, SECONDS);
  }

  Result await(Process process, int seconds) throws IOException {
    try {
      assertTrue(
          process.waitFor(seconds, TimeUnit.SECONDS),
          () -> "no end in " + seconds + " s, in " + folder);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    } finally {
      kill(process);
    }
    return new Result(process.exitValue(), timeless("out.log"), timeless(ERR), summary());
  }

  /** Leaves out the note on a slow JDK, which depends on real time. */
  private String timeless(String file) {
    return read(file).replaceAll("(?m)^serialize: note: JDK .*\n", "");
  }

  static void kill(Process process) {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  private JsonObject summary() {
    return Files.exists(folder.resolve(SUMMARY))
        ? JsonParser.parseString(read(SUMMARY)).getAsJsonObject()
        : new JsonObject();
  }

  String read(String file) {
    try {
      return new String(Files.readAllBytes(folder.resolve(file)), UTF_8)
          .replace("Picked up JAVA_TOOL_OPTIONS: " + QUICK_START + "\n", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path write(String file, String text) {
    try {
      Files.createDirectories(folder.resolve(file).getParent());
      return Files.writeString(folder.resolve(file), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Stream<String> words(Object word) {
    return word instanceof List<?> list
        ? list.stream().flatMap(Shell::words)
        : Stream.of(word.toString());
  }
}
