package dev.serialize.internal.session;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;

/** The real time from which the {@link Watchdog} cuts a harness's runs short. */
public final class Deadline {
  /** How a run ends that was cut short. */
  static final Ending TIME_UP = Ending.inconclusive(Summary.TIME_UP + " during a run");

  private volatile Limit time = Limit.NONE;

  Deadline(Options options) {
    if (options.has(Option.TIME)) {
      set(options.nanos(Option.TIME) + Campaign.GRACE_NANOS);
    }
  }

  /** Takes nanoseconds from now, or {@link Long#MAX_VALUE} for never. */
  public void set(long nanos) {
    time = Limit.ofTime(nanos);
  }

  long left() {
    return time.nanosLeft();
  }

  /** Whether the finding stands for a run that was cut short. */
  public static boolean hasCut(Finding finding) {
    return finding.signature.equals(TIME_UP.signature());
  }
}
