package dev.serialize.internal.guide;

/**
 * One order of a pair, as a run has shown it.
 *
 * @param order 0 or 1. For a timeout: {@link #CUT_SHORT} or {@link #RAN_OUT}
 * @param second for a timeout, its wait; the first place is then that of the thread which ended it
 * @param thread the lineage of the thread that came second
 * @param run the index of the run in its search
 * @param steps how many lay between the two
 * @param timer what stands in the way of the other order
 */
public record Sighting(
    long pair,
    int order,
    Place first,
    Place second,
    boolean isTimeout,
    long thread,
    long run,
    long steps,
    Timer timer) {
  static final int CUT_SHORT = 0;
  static final int RAN_OUT = 1;

  /**
   * A timeout or a sleep that must end before the order can turn round.
   *
   * @param delay the nanoseconds for which a thread would have to be held up
   * @param place such as "the sleep at Client.java:17"
   * @param hidesWindow whether the sleeper is the younger thread, and the other has come to its
   *     place just after a read of the same state
   */
  public record Timer(long delay, String place, boolean hidesWindow) {
    static final Timer NONE = new Timer(0, "", false);
  }
}
