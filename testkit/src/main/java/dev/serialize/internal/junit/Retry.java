package dev.serialize.internal.junit;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.suite.TestResult;

/**
 * Jobs share their files and ports, so one may make another's test fail. A failure therefore counts
 * only if it comes again in the build's own JVM, when no other test is being searched.
 */
final class Retry {
  private Retry() {}

  /** Takes what a job has found. */
  static Judgement alone(TestCase test, Judgement found, Allowance allowance) {
    double seconds = found.result().seconds;
    Judgement judgement = Judgement.of(test, unused -> judge(test, found, allowance));
    judgement.result().seconds += seconds;
    return judgement;
  }

  private static Judgement judge(TestCase test, Judgement found, Allowance allowance) {
    TestResult before = found.result();
    if (before.schedule != null && allowance.end().hasTime()) {
      Ending ending = new TestSearch(test, allowance).replay(before.schedule);
      if (ending != null) {
        return Judgement.failed(before, ending.thrown());
      }
    }
    Judgement again = allowance.end().hasTime() ? new TestSearch(test, allowance).run(null) : null;
    if (again != null && again.isTrouble() && allowance.end().hasTime()) {
      return again;
    } else if (again != null
        && !again.isTrouble()
        && (again.result().runs >= before.runs || allowance.share().hasTime())) {
      again
          .result()
          .warnings
          .add(
              "it passes alone in this JVM, but did not while several jobs were at work: "
                  + before.message);
      return again;
    }
    return before.verdict.equals(Verdict.FAIL.label())
        ? found.remarking("other jobs were at work, and no time was left to try it alone")
        : found;
  }
}
