package dev.serialize.internal.launcher;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.subject.SubjectText;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A command that tests one class. Its searches are made in one JVM that has the agent, so the
 * launcher runs the same command again in such a JVM.
 */
abstract class ComponentCommand extends Command {
  static final String CLASS_PATH = "-cp";

  static final OwnOption CALLS =
      new OwnOption(
          "--calls",
          "CALLS",
          "What threads call, as in 'put(1),take'. Arguments are Java expressions. Default: every public method.");
  static final OwnOption PROTOCOL =
      new OwnOption(
          "--protocol",
          "ORDERS",
          "Methods that one thread calls in order, as in enter:exit,lock:unlock; or none. Default: by their names.");

  /** Set in the second JVM. */
  private static final String HOST = "dev.serialize.host";

  /** Added to a verdict's status there, since a JVM that cannot start exits with 1 too. */
  private static final int VERDICT = 64;

  /** What the one operand is, with an example. */
  private final String operand;

  ComponentCommand(String name, String synopsis, String purpose, String operand) {
    super(name, synopsis, purpose);
    this.operand = operand;
    takes(Option.RACES, Option.POINTS, Option.CPUS, Option.PATIENCE, Option.JSON);
    takes(Option.RUNS, Option.TIME, Option.ENGINE, Option.OUT);
    takes(CLASS_PATH, "PATH", "Where the classes are, as for java. Default: the current folder.");
  }

  /** Does the work. {@link Attachment#ensure} may be called if {@link #needsAgent} said so. */
  abstract Verdict conduct(Invocation invocation, UserClassPath classPath)
      throws IOException, InterruptedException;

  boolean needsAgent(Invocation invocation) {
    return true;
  }

  @Override
  final int execute(Invocation invocation) throws IOException, InterruptedException {
    if (invocation.operands().size() != 1 || !invocation.javaArguments().isEmpty()) {
      throw new UsageException(name + " takes " + operand);
    }
    UserClassPath classPath = new UserClassPath(invocation.own().getOrDefault(CLASS_PATH, "."));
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
    int status = start(host(name, invocation, List.of()).inheritIO()).waitFor();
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
        invocation.own().getOrDefault(CALLS.name(), ""),
        invocation.own().getOrDefault(PROTOCOL.name(), ""));
  }

  static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new UsageException("'" + Text.plain(text) + "' is no usable path", e);
    }
  }
}
