package dev.serialize.internal.launcher;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.subject.SubjectText;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A command that tests one class. Its searches are made in one JVM that has the agent, so the
 * launcher runs the same command again in such a JVM.
 */
abstract class ComponentCommand implements Command {
  static final List<String> CLASS_PATH =
      List.of("-cp", "PATH", "Where the classes are, as for java. Default: the current folder.");

  static final List<String> CALLS =
      List.of(
          "--calls",
          "CALLS",
          "What threads call, as in 'put(1),take'. Arguments are Java expressions. Default: every public method.");
  static final List<String> PROTOCOL =
      List.of(
          "--protocol",
          "ORDERS",
          "Methods that one thread calls in order, as in enter:exit,lock:unlock; or none. Default: by their names.");

  /** Set in the second JVM. */
  private static final String HOST = "dev.serialize.host";

  /** Added to a verdict's status there, since a JVM that cannot start exits with 1 too. */
  private static final int VERDICT = 64;

  /** Does the work. {@link Attachment#ensure} may be called if {@link #needsAgent} said so. */
  abstract Verdict conduct(Invocation invocation, UserClassPath classPath)
      throws IOException, InterruptedException;

  /** What the one operand is, with an example. */
  abstract String operand();

  boolean needsAgent(Invocation invocation) {
    return true;
  }

  @Override
  public Set<Option> options() {
    return EnumSet.of(
        Option.RACES,
        Option.POINTS,
        Option.CPUS,
        Option.PATIENCE,
        Option.JSON,
        Option.RUNS,
        Option.TIME,
        Option.ENGINE,
        Option.OUT);
  }

  @Override
  public final int execute(Invocation invocation) throws IOException, InterruptedException {
    if (invocation.operands().size() != 1 || !invocation.javaArguments().isEmpty()) {
      throw new UsageException(name() + " takes " + operand());
    }
    UserClassPath classPath =
        new UserClassPath(invocation.own().getOrDefault(CLASS_PATH.get(0), "."));
    classPath.check();
    if (Boolean.getBoolean(HOST)) {
      return VERDICT + conduct(invocation, classPath).status;
    }
    if (!needsAgent(invocation)) {
      return conduct(invocation, classPath).status;
    }
    TextFiles.checkWritable(invocation.options().path(Option.OUT), true);
    return delegate(invocation);
  }

  /** The command for the JVM that has the agent. */
  static ProcessBuilder host(String name, Invocation invocation, List<String> more) {
    List<String> words = new ArrayList<>(List.of("-jar", Commands.jar().toString(), name));
    invocation
        .options()
        .asMap()
        .forEach((option, value) -> words.add("--" + option.key + "=" + value));
    invocation.own().forEach((option, value) -> words.add(option + "=" + value));
    words.addAll(invocation.operands());
    List<String> flags =
        new ArrayList<>(
            List.of(
                "-D" + HOST + "=true",
                "-XX:-OmitStackTraceInFastThrow",
                "-XX:-UsePerfData",
                "-XX:TieredStopAtLevel=1"));
    if (Boolean.getBoolean("serialize.debug")) {
      flags.add("-Dserialize.debug=true");
    }
    flags.addAll(more);
    return new ProcessBuilder(WorkerJvms.command(Attachment.TESTS, flags, words));
  }

  /** Starts a process that does not outlive this JVM. */
  static Process start(ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    return process;
  }

  private int delegate(Invocation invocation) throws IOException, InterruptedException {
    int status = start(host(name(), invocation, List.of()).inheritIO()).waitFor();
    if (status >= VERDICT && status <= VERDICT + Verdict.INCONCLUSIVE.status) {
      return status - VERDICT;
    }
    if (status != UsageException.STATUS && status != Verdict.INCONCLUSIVE.status) {
      Console.say("inconclusive: the JVM that makes the runs ended with status " + status);
      return Verdict.INCONCLUSIVE.status;
    }
    return status;
  }

  static SubjectText subject(Invocation invocation) {
    return new SubjectText(
        invocation.operands().get(0),
        invocation.own().getOrDefault(CALLS.get(0), ""),
        invocation.own().getOrDefault(PROTOCOL.get(0), ""));
  }

  static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new UsageException("'" + Text.plain(text) + "' is no usable path", e);
    }
  }

  /** Writes the usual summary with more fields, if the user has asked for it. */
  static void writeJson(Options options, Summary summary, Map<String, Object> more) {
    if (options.has(Option.JSON)) {
      Gson gson = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();
      JsonObject json = JsonParser.parseString(SummaryJson.of(summary)).getAsJsonObject();
      more.forEach((name, value) -> json.add(name, gson.toJsonTree(value)));
      TextFiles.write(options.path(Option.JSON), gson.toJson(json) + "\n");
    }
  }

  /** A JSON object of names and values in turn. */
  static Map<String, Object> fields(Object... pairs) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      fields.put((String) pairs[i], pairs[i + 1]);
    }
    return fields;
  }

  /** Prints the whole report of the first finding only, since the others have been listed. */
  static void printFirst(Options options, Summary summary) {
    Summary first = new Summary(new Tally());
    first.tally.runs = summary.tally.runs;
    first.tally.warnings.putAll(summary.tally.warnings);
    first.seconds = summary.seconds;
    first.cutShort = summary.cutShort;
    first.timeUp = summary.timeUp;
    first.details.putAll(summary.details);
    summary.tally.sortedFindings().stream().findFirst().ifPresent(first.tally::add);
    new Printer(options, List.of()).print(first);
  }
}
