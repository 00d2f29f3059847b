package dev.serialize.internal.junit;

import dev.serialize.internal.result.Finding;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a test has shown before the budget is shared out: in its first run, and then in a short
 * search.
 *
 * @param judgement what stands if no time is left for more
 * @param isFinal whether more time would add nothing
 * @param nanos how long the first run took
 * @param failure null unless the first run has failed
 * @param learnt what the short search has learnt, as its file would have it; or empty
 */
record Survey(
    Judgement judgement, boolean isFinal, long nanos, @Nullable Finding failure, String learnt)
    implements Jobs.Result {
  static Survey settled(Judgement judgement) {
    return new Survey(judgement, true, 0, null, "");
  }

  /** A run that is cut short before {@code fairNanos} counts as not reached. */
  static Survey ofFirstRun(TestCase test, Allowance allowance, long fairNanos) {
    return of(
        test,
        allowance,
        search -> {
          Judgement leftOut = Changes.leaveOut(test, allowance.end());
          Survey first = leftOut != null ? settled(leftOut) : search.survey(fairNanos);
          Judgement further = test.known.lookFurther(test, first.judgement, allowance.end());
          return further == first.judgement ? first : settled(further);
        });
  }

  /** This survey after a short search. */
  Survey probed(TestCase test, Allowance allowance) {
    double before = judgement.result().seconds;
    Survey after = of(test, allowance, search -> search.probe(this));
    after.judgement.result().seconds += before;
    return after;
  }

  private static Survey of(TestCase test, Allowance allowance, Function<TestSearch, Survey> how) {
    AtomicReference<Survey> made = new AtomicReference<>();
    Judgement judgement =
        Judgement.of(
            test,
            unused ->
                made.updateAndGet(none -> how.apply(new TestSearch(test, allowance))).judgement());
    return made.get() != null ? made.get() : settled(judgement);
  }

  @Override
  public boolean isVoid() {
    return failure == null && judgement.isVoid();
  }

  @Override
  public boolean hasRerun() {
    return judgement.hasRerun();
  }

  boolean hasPassed() {
    return judgement.thrown() == null;
  }
}
