package dev.serialize.internal.junit;

import dev.serialize.internal.model.Limit;

/**
 * The real time that one test may have.
 *
 * @param share after which its search begins no run
 * @param end at which all work on it stops: a run, shrinking, or the tests of a failure
 */
record Allowance(Limit share, Limit end) {
  /** With no budget, the options alone say when to stop. */
  static final Allowance ANY = new Allowance(Limit.NONE, Limit.NONE);

  boolean isLimited() {
    return end != Limit.NONE;
  }
}
