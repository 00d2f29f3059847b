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
}
