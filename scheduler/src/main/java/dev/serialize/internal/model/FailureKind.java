package dev.serialize.internal.model;

import java.util.Locale;

/** The ways in which a run can fail. */
public enum FailureKind {
  EXCEPTION,
  DEADLOCK,
  DORMANCY,
  LIVELOCK,
  RACE,
  EXIT,
  INVARIANT;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether some thread would never have gone on. */
  public boolean isHang() {
    return this == DEADLOCK || this == DORMANCY || this == LIVELOCK;
  }
}
