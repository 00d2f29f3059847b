package dev.serialize.internal.junit;

import dev.serialize.internal.model.Limit;
import java.io.Serializable;

/**
 * The real time that one test may have.
 *
 * @param share after which its search begins no run
 * @param end at which all work on it stops: a run, shrinking, or the tests of a failure
 */
record Allowance(Limit share, Limit end) implements Serializable {
  /** With no budget, the options alone say when to stop. */
  static final Allowance ANY = new Allowance(Limit.NONE, Limit.NONE);

  boolean isLimited() {
    return end != Limit.NONE;
  }

  /** Each JVM has a clock of its own. */
  private Object writeReplace() {
    return new Sent(share.nanosLeft(), end.nanosLeft());
  }

  private record Sent(long share, long end) implements Serializable {
    private Object readResolve() {
      return end == Limit.ENDLESS ? ANY : new Allowance(Limit.ofTime(share), Limit.ofTime(end));
    }
  }
}
