package dev.serialize.internal.session;

import dev.serialize.internal.campaign.Campaign;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.runtime.Run;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * When the {@link Watchdog} cuts a harness's runs short, and whether such a run may be dropped.
 *
 * <p>A run that is like the others shows nothing by being cut. One that has lasted far longer may
 * hang, and so is a finding.
 */
public final class Deadline {
  /** How a run ends that was cut short. */
  static final Ending TIME_UP = Ending.inconclusive(Summary.TIME_UP + " during a run");

  private static final String OUTLASTS = "a run went on far longer than the others, and may hang";
  private static final String UNCONFIRMED =
      "a run failed while its clock skipped ahead, and the time was up before it had been made again at real speed";

  /** Far longer is so many times the longest other run, and at least a second. */
  private static final int FACTOR = 4;

  private static final long LEAST_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final long patience;
  private volatile Limit time = Limit.NONE;
  private volatile Limit bound = Limit.NONE;
  private volatile Limit search = Limit.NONE;

  /** When the present run began. */
  private volatile long begun;

  /** The real time of the longest run that has ended, or 0. */
  private volatile long longest;

  private long ended;

  Deadline(Options options) {
    patience = options.nanos(Option.PATIENCE);
    if (options.has(Option.TIME)) {
      set(options.nanos(Option.TIME) + Campaign.GRACE_NANOS);
    }
  }

  /** Takes nanoseconds from now, or {@link Long#MAX_VALUE} for never. */
  public void set(long nanos) {
    time = Limit.ofTime(nanos);
  }

  /** Sets a moment that no later {@link #set} can go past. */
  void setBound(Limit end) {
    bound = end;
  }

  /** Takes the nanoseconds after which the search would begin no more runs. */
  void setEndOfSearch(long nanos) {
    search = Limit.ofTime(nanos);
  }

  /** Tells of a run of the same subject that another harness has made. */
  public void expect(long nanos) {
    longest = nanos;
    ended = nanos > 0 ? 1 : 0;
  }

  long left() {
    return Math.min(time.nanosLeft(), bound.nanosLeft());
  }

  void runBegins() {
    begun = System.nanoTime();
  }

  /** The first run also loads the classes, so it counts only until there is another. */
  void runHasEnded() {
    long nanos = System.nanoTime() - begun;
    longest = ++ended <= 2 ? nanos : Math.max(longest, nanos);
  }

  /** Whether to cut the run short. A search with no deadline waits for all but a likely hang. */
  boolean isDue(Run run) {
    return left() < 0
        || !search.hasTime()
            && !isConfirming(run)
            && outlasts(run, bound == Limit.NONE ? 6 * patience : patience);
  }

  /** What to say of a run that is being cut short; null if it may be dropped. */
  @Nullable String suspicionOf(Run run) {
    boolean isLong = outlasts(run, LEAST_NANOS);
    return isConfirming(run) && (isLong || longest == 0) ? UNCONFIRMED : isLong ? OUTLASTS : null;
  }

  private static boolean isConfirming(Run run) {
    return run.scheduler.rules.timing().pace() == Pace.Kind.REAL;
  }

  private boolean outlasts(Run run, long least) {
    return longest > 0
        && System.nanoTime() - begun > Math.max(least, FACTOR * longest)
        && !run.scheduler.pace.isPatient();
  }

  /** Whether the finding stands for a run that was cut short, and shows nothing. */
  public static boolean hasCut(Finding finding) {
    return finding.signature.equals(TIME_UP.signature());
  }
}
