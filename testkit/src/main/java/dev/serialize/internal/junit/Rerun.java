package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.text.Text;
import java.io.Serializable;
import java.util.List;

/**
 * The one run of a test that a debugger is to see, after a JVM without one has searched the test.
 *
 * @param subject see {@link TestSubject#words}; empty for a test that makes a search of its own
 * @param options with the run's seed or schedule
 * @param failure the signature of the failure that it ends in, or the empty string
 */
record Rerun(List<String> subject, String options, String failure) implements Serializable {
  static final Rerun AS_IT_IS = new Rerun(List.of(), "", "");

  /** The run that did not pass, or else that of the first seed. */
  static Rerun of(TestSubject subject, Found found) {
    Options options = found.searches().settings().options;
    Finding finding =
        found.result().summary().tally.sortedFindings().stream().findFirst().orElse(null);
    if (finding != null && !finding.schedule.isEmpty()) {
      options = options.with(Option.REPLAY, finding.schedule);
    } else if (finding != null) {
      options = options.with(Option.SEED, finding.seed);
      options = finding.isAtRealSpeed ? options.with(Option.STEP_COST, Settings.REAL) : options;
    }
    return new Rerun(
        subject.words(),
        options.toString(),
        finding != null && finding.isFailure() ? finding.plainSignature() : "");
  }

  /** Makes the run in this JVM, with no limit on its time. */
  static Judgement show(TestCase test, Judgement found) {
    Rerun rerun = found.rerun();
    if (rerun == null) {
      return found;
    }
    Progress.rest();
    try {
      Suite.attach();
      return rerun.run(test, found);
    } catch (RuntimeException | LinkageError e) {
      say(test, "warning: the debugger gets no run: " + e);
      return found;
    }
  }

  private Judgement run(TestCase test, Judgement found) {
    if (subject.isEmpty()) {
      return Uncontrolled.judge(test);
    }
    say(
        test,
        failure.isEmpty()
            ? "no failure in "
                + Text.count(found.result().runs, "run")
                + "; the debugger now gets one of them"
            : "the debugger now gets the failing run");
    ClassLoader loader = test.type().getClassLoader();
    Ending ending =
        Searches.exactly(Options.parse(options))
            .show(
                loader,
                new WatchedTest(TestMain.parse(subject, loader, test.parameters)),
                !failure.isEmpty());
    if (!failure.equals(ending.verdict() == Verdict.FAIL ? ending.signature() : "")) {
      say(
          test,
          "warning: the run has ended otherwise under the debugger: "
              + (ending.verdict() == Verdict.PASS ? "it has passed" : ending.message()));
      return failure.isEmpty() || ending.verdict() == Verdict.FAIL || !found.isTrouble()
          ? found
          : searchHere(test, found);
    }
    // What the search's run has thrown has stayed in its JVM.
    return found.isTrouble() ? Judgement.failed(found.result(), ending.thrown()) : found;
  }

  /** The test may need something that only this JVM has, and then has not truly failed. */
  private static Judgement searchHere(TestCase test, Judgement found) {
    say(test, "it is searched again in this JVM, where breakpoints are hit in every run");
    Judgement again = Judgement.of(test, same -> new TestSearch(same, Allowance.ANY).run(null));
    // A pause uses up the time of this search, which may then end before the failing seed.
    return again.isTrouble() || again.result().runs >= found.result().runs
        ? again
        : found.remarking("this did not happen again under the debugger");
  }

  private static void say(TestCase test, String message) {
    Build.console()
        .println(
            Text.plain("serialize: " + test.type().getName() + "." + test.name + ": " + message));
  }
}
