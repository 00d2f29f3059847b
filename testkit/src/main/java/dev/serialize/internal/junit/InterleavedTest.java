package dev.serialize.internal.junit;

import dev.serialize.internal.embed.SearchResult;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** Searches the schedules of one test, and ends as the test should. */
final class InterleavedTest {
  /** If this many runs from the first on fail an assumption, it does not depend on the schedule. */
  private static final int ABORTS = 10;

  private final TestCalls script;
  private final Thread caller = Thread.currentThread();
  private @Nullable TestAbortedException aborted;
  private int aborts;
  private boolean completed;

  InterleavedTest(TestCalls script) {
    this.script = script;
  }

  void run(Options options) {
    Class<?> type = script.context.getRequiredTestClass();
    String method = script.context.getRequiredTestMethod().getName();
    int invocation = RunArguments.invocationOf(script.context);
    Lifecycle lifecycle = new Lifecycle(script);
    Subject.Test subject =
        loader -> {
          Program program = lifecycle.in(loader);
          return () -> perform(program);
        };
    SearchResult searchResult =
        new Searches(options)
            .conduct(
                type.getClassLoader(),
                subject,
                type.getName() + "." + method + (invocation > 0 ? "." + invocation : ""),
                () -> !completed && aborts >= ABORTS || caller.isInterrupted(),
                finding -> replayLines(finding, type, method));
    Summary summary = searchResult.summary();
    if (aborted != null && !completed && summary.tally.findings.isEmpty()) {
      throw aborted;
    }
    searchResult.assertPassed();
    summary
        .tally
        .warnings
        .values()
        .forEach(
            warning ->
                System.err.println(
                    "serialize: warning: "
                        + type.getSimpleName()
                        + "."
                        + method
                        + ": "
                        + Text.plainLines(warning)));
  }

  private void perform(Program program) throws Throwable {
    try {
      program.run();
      completed = true;
    } catch (TestAbortedException e) {
      aborted = e;
      aborts++;
    }
  }

  private static List<String> replayLines(Finding finding, Class<?> type, String method) {
    List<String> lines = new ArrayList<>();
    String test = "-Dtest=" + type.getName() + "#" + method;
    if (finding.steps.isEmpty()) {
      lines.add(
          "@Interleaved(seed = "
              + finding.seed
              + (finding.seed == (int) finding.seed ? "" : "L")
              + ", runs = 1), keeping its other attributes");
      lines.add(
          Text.shell(
              List.of(
                  "mvn", "test", test, "-Dserialize.seed=" + finding.seed, "-Dserialize.runs=1")));
    }
    if (!finding.schedule.isEmpty()) {
      lines.add("@Interleaved(replay = " + Text.quote(finding.schedule) + ")");
    }
    return lines;
  }
}
