package dev.serialize.internal.shrink;

import dev.serialize.internal.model.Strategy;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Two runs that are alike up to one step. In one the rival takes its step next, and the run fails.
 * In the other the latecomer goes first, and the run passes.
 *
 * @param before the steps that both runs have
 * @param opening the latecomer's earlier step before which it may stop without harm; or null if the
 *     run fails however early in its turn it stops
 * @param standstill the number of the first step that others took while the latecomer stood still
 */
public record Reordering(
    Supplier<Strategy> failing,
    Supplier<Strategy> passing,
    List<Step> before,
    Step rival,
    Step latecomer,
    @Nullable Step opening,
    long standstill) {
  /** How often the latecomer has left the site of its last step behind, from an earlier step on. */
  public int passesSince(Step first) {
    int passes = 0;
    boolean isThere = false;
    for (Step step : before) {
      if (step.id() == latecomer.id() && step.taken() >= first.taken()) {
        passes += isThere && step.site() != latecomer.site() ? 1 : 0;
        isThere = step.site() == latecomer.site();
      }
    }
    return passes;
  }

  /** The latecomer's step with this number, or the last before that; null if it had taken none. */
  public @Nullable Step ownStep(long number) {
    Step found = null;
    for (Step step : before) {
      found = step.id() == latecomer.id() && step.number() <= number ? step : found;
    }
    return found;
  }
}
