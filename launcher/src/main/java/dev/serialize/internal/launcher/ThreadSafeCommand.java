package dev.serialize.internal.launcher;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import dev.serialize.internal.threadsafe.GuessedSafety;
import dev.serialize.internal.threadsafe.SafetyResult;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;

/** {@code serialize threadsafe}. */
final class ThreadSafeCommand extends ComponentCommand {
  static final String NAME = "threadsafe";
  static final String SKIP = "--skip";
  private static final String ONE_THREAD = "--one-thread";

  ThreadSafeCommand() {
    super(
        NAME,
        "-cp PATH 'CLASS(ARGUMENTS)'|'PACKAGE.*' [options]",
        "Checks that calls from several threads give the results of some one-at-a-time order.",
        "one class or package, as in: threadsafe -cp classes 'Wallet(100)'");
    takes(Option.SEED, Option.MEMORY, Option.JDK, Option.STALL);
    takes(Option.STEPS, Option.SHRINK, Option.JOBS);
    ownOptions.add(CALLS);
    takes(
        SKIP,
        "METHODS",
        "Methods not to call, as in size,clear. The word "
            + GuessedSafety.NON_ATOMIC
            + " stands for size, bulk calls and their like.");
    ownOptions.add(PROTOCOL);
    takes(
        ONE_THREAD,
        "GROUPS",
        "Methods that only one thread at a time may use, as in poll:peek,offer for two groups.");
  }

  @Override
  String help(Option option) {
    return switch (option) {
      case SEED -> "The seed of the scenarios and schedules. Default: 1.";
      case MEMORY -> "Whose reads may be stale: nobody's, your own classes', or all. Default: sc.";
      case POINTS -> "Switch at synchronization only, or at plain fields too. Default: all.";
      case JDK ->
          "Take a call on a JDK object as one step, or switch inside it too. Default: both.";
      case STALL ->
          "Model time for which threads may be held up, so that timeouts can race. Default: 0.";
      case STEPS -> "The work after which a run is given up. Default: 5000000.";
      case RUNS -> "How many runs. Default: from 30000 to 500000, by the number of methods.";
      case TIME -> "Real time for the search. Default: 30s; for a package, 10s a class.";
      case JOBS -> "For a package: how many classes are checked at once. Default: one per core.";
      default -> super.help(option);
    };
  }

  private static boolean isSweep(Invocation invocation) {
    return invocation
        .operands()
        .get(0)
        .matches("[\\p{javaJavaIdentifierPart}.*]*\\*[\\p{javaJavaIdentifierPart}.*]*");
  }

  @Override
  boolean needsAgent(Invocation invocation) {
    return !isSweep(invocation);
  }

  @Override
  Verdict conduct(Invocation invocation, UserClassPath classPath)
      throws IOException, InterruptedException {
    if (isSweep(invocation)) {
      for (String option : List.of(CALLS.name(), PROTOCOL.name(), ONE_THREAD)) {
        if (invocation.own().containsKey(option)) {
          throw new UsageException(option + " is for one class, not for a package");
        }
      }
      return new Sweep(invocation, classPath).conduct();
    }
    Options options = invocation.options().without(Option.JOBS);
    Attachment.ensure();
    SafetyResult result;
    try (Expressions expressions = Expressions.on(classPath)) {
      GuessedSafety search = new GuessedSafety(subject(invocation), expressions);
      search.skipped.addAll(words(invocation.own().getOrDefault(SKIP, ""), ","));
      words(invocation.own().getOrDefault(ONE_THREAD, ""), ",")
          .forEach(group -> search.singleThreaded.add(new HashSet<>(words(group, ":"))));
      search.scratch = ConfinedCheck.scratch();
      result = search.conduct(options, remark -> Console.say(Text.plain(remark)));
    }
    print(result, options);
    new JsonFields()
        .with("scenarios", result.scenarios)
        .with("called", result.called)
        .with("notCalled", result.notCalled)
        .with("alwaysThrew", result.alwaysThrew)
        .with("noEffect", result.noEffect)
        .with("notCompared", result.notCompared)
        .with("partsNotCompared", result.partsNotCompared)
        .with("skipped", result.skipped)
        .with("failingMethods", result.methods)
        .with("nonAtomic", result.nonAtomic)
        .with("races", result.races)
        .with("table", result.table)
        .with("test", result.test)
        .write(options, result.summary);
    return result.summary.verdict();
  }

  private static List<String> words(String text, String separator) {
    return Arrays.stream(text.split(separator, -1))
        .map(word -> word.strip().replaceFirst("\\(\\)$", ""))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static void print(SafetyResult result, Options options) {
    Summary summary = result.summary;
    if (summary.verdict() == Verdict.FAIL) {
      summary.tally.sortedFindings().get(0).text +=
          "\nAs a JUnit test:\n\n" + result.test.indent(2);
    } else if (summary.verdict() == Verdict.INCONCLUSIVE && !result.scope().isEmpty()) {
      Console.print(result.scope());
    }
    if (!result.nonAtomic.isEmpty()) {
      summary.tally.warn(
          "only calls with "
              + String.join(" and ", result.nonAtomic)
              + " were seen to fail. Such methods are often documented as not atomic; "
              + SKIP
              + " "
              + GuessedSafety.NON_ATOMIC
              + " leaves them out");
    }
    Printer.printFirst(options, summary);
  }
}
