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
record FirstRun(Judgement judgement, boolean isFinal, long nanos, @Nullable Finding failure)
    implements Jobs.Result {
  static FirstRun settled(Judgement judgement) {
    return new FirstRun(judgement, true, 0, null);
  }

  /** A run that is cut short before {@code fairNanos} counts as not reached. */
  static FirstRun of(TestCase test, Allowance allowance, long fairNanos) {
    AtomicReference<FirstRun> made = new AtomicReference<>();
    Judgement judgement =
        Judgement.of(
            test,
            unused ->
                made.updateAndGet(none -> new TestSearch(test, allowance).survey(fairNanos))
                    .judgement());
    return made.get() != null ? made.get() : settled(judgement);
  }

  @Override
  public boolean isVoid() {
    return failure == null && judgement.isVoid();
  }

  boolean hasPassed() {
    return judgement.thrown() == null;
  }
}
