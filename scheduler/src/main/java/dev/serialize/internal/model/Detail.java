package dev.serialize.internal.model;

/**
 * What an event can say of its operation, where that is no offset or amount. It travels in the same
 * {@code long} as those, so that no event allocates.
 */
public enum Detail {
  /** Of a {@link Op#JOIN}: neither a timeout nor an interrupt has ended it. */
  JOINED,
  /** Of a {@link Op#CHECK_INTERRUPT}. */
  CLEARS_INTERRUPT,
  /** Of an {@link Op#INSPECT}: it is {@code getState} or its kin, and not {@code isAlive}. */
  SEES_STATE,
  /** Of a {@link Op#WAKE}. */
  NOTIFIED,
  /** Of an {@link Op#INNER_USE} or a {@link Op#RETURN}: the call may have changed its object. */
  CHANGES,
  /** Of a {@link Op#LOCK}. */
  FOR_READING,
  /** Of a {@link Op#TIME}, which otherwise reads the clock. */
  SETS_TIMER,
  CANCELS_TIMER,
  /** Of a {@link Op#TICK}: nothing else could have happened. */
  FORCED,
  /** Of a {@link Op#CLASS_READY}, which otherwise is a thread's first use of the class. */
  RAN_INITIALIZER;

  public long value() {
    return ordinal() + 1L;
  }

  public long onlyIf(boolean holds) {
    return holds ? value() : 0;
  }

  public boolean is(long detail) {
    return detail == value();
  }
}
