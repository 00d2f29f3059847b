package dev.serialize.internal.watch;

/** The times at which a periodic watch is due. */
public final class Period {
  private final long length;
  private long due;

  public Period(long start, long length) {
    this.length = length;
    due = start;
  }

  public boolean isDue(long next) {
    return due < next;
  }

  /** The time of the look that is due. It is late if that was put off. */
  public long time(long now) {
    return Math.max(due, now);
  }

  /** Returns the time of the next look after one at this time. */
  public void done(long time) {
    due += ((time - due) / length + 1) * length;
  }
}
