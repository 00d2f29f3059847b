package dev.serialize.internal.junit;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The options and the time that the searches of one test have. */
final class TestTerms {
  static final String TIMING = Searches.PREFIX + "timing";

  /** A failure ends a test's search, so its cause may have more of a budget than is usual. */
  private static final long MOST_SHRINK_NANOS = TimeUnit.SECONDS.toNanos(30);

  final Searches searches;
  final Options options;
  final boolean timingFails;

  /** Whether the test itself says how many runs it wants. */
  final boolean setsEffort;

  /** Whether the budget decides how many runs the test gets. */
  final boolean isBudgeted;

  /** The test's share of a budget, and the moment at which all work on it stops. */
  final Limit share;

  final Limit end;

  TestTerms(TestCase test, Allowance allowance) {
    Options own = TestSelection.options(test.scopes());
    setsEffort = own.has(Option.RUNS) || own.has(Option.TIME);
    Options all = own.overriddenBy(Searches.properties());
    boolean isSampled = !Settings.isSearch(all.text(Option.STRATEGY)) && !all.has(Option.REPLAY);
    // With one seed for all, tests would else give their files the same random names.
    long salt = (test.type().getName() + "#" + test.methodName).hashCode();
    Searches given =
        new Searches(
            isSampled
                ? own.withDefault(Option.SEED, test.seed).withDefault(Option.SALT, salt)
                : own);
    Options asked = given.settings().options;
    share = setsEffort ? allowance.end() : allowance.share();
    long most =
        asked.has(Option.TIME) ? asked.nanos(Option.TIME) + Campaign.CONFIRM_NANOS : Limit.ENDLESS;
    end = most < allowance.end().nanosLeft() ? Limit.ofTime(most) : allowance.end();
    if (end != Limit.NONE) {
      // Shrinking must leave time to tell what kind of failure it is.
      long nanos =
          asked.has(Option.SHRINK) || !allowance.isLimited()
              ? Math.min(asked.nanos(Option.SHRINK), end.nanosLeft() / 3)
              : Math.min(MOST_SHRINK_NANOS, end.nanosLeft() / 2);
      given = given.with(Option.SHRINK, Math.max(0, nanos) + "ns");
    }
    boolean isLimited =
        asked.has(Option.RUNS) || asked.has(Option.TIME) || asked.has(Option.REPLAY);
    isBudgeted = allowance.isLimited() && !isLimited;
    searches =
        (isBudgeted ? given.with(Option.RUNS, Integer.MAX_VALUE) : given)
            .endingAt(end)
            .trusting(test.confirmed)
            .excusing(test.known::excuses);
    options = searches.settings().options;
    String timing = test.parameters.getOrDefault(TIMING, "");
    if (!List.of("", "fail", "warn").contains(timing)) {
      throw new UsageException(TIMING + " must be fail or warn, not '" + Text.plain(timing) + "'");
    }
    Budget.check(test.parameters.getOrDefault(Budget.PROPERTY, ""));
    Jobs.parse(test.parameters.getOrDefault(Jobs.PROPERTY, ""));
    timingFails = !timing.equals("warn");
  }

  boolean samples() {
    return !searches.settings().searches && searches.schedule() == null;
  }
}
