package dev.serialize.internal.model;

import java.util.Locale;

/** The result of a run or a search, with the exit status that stands for it. */
public enum Verdict {
  PASS(0),
  FAIL(1),
  INCONCLUSIVE(3);

  public final int status;

  Verdict(int status) {
    this.status = status;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
