package dev.serialize.internal.junit;

import dev.serialize.internal.result.Finding;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The run that each test gets before a budget is shared out.
 *
 * @param judgement what stands if no time is left for more
 * @param isFinal whether more time would add nothing
 * @param nanos how long the run took
 * @param failure null unless the run has failed
 */
record FirstRun(Judgement judgement, boolean isFinal, long nanos, @Nullable Finding failure) {
  static FirstRun settled(Judgement judgement) {
    return new FirstRun(judgement, true, 0, null);
  }

  static FirstRun of(TestCase test, Budget budget, boolean isLast) {
    AtomicReference<FirstRun> made = new AtomicReference<>();
    Judgement judgement =
        Judgement.of(
            test,
            unused ->
                made.updateAndGet(
                        none -> new TestSearch(test, budget.first(isLast)).survey(budget.fairNanos))
                    .judgement());
    return made.get() != null ? made.get() : settled(judgement);
  }

  boolean hasPassed() {
    return judgement.thrown() == null;
  }
}
