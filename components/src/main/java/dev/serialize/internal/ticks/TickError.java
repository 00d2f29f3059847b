package dev.serialize.internal.ticks;

import dev.serialize.internal.model.FailureKind;
import java.util.Locale;

/**
 * Something that went wrong in a sequence.
 *
 * @param failureClass the transitions whose failure would explain it, as a review names them
 * @param line of the script; 0 in a sequence written in Java
 */
public record TickError(
    Category category, String failureClass, int line, int tick, String thread, String message) {
  /** A call that ends early has not waited, or was woken in error. */
  public static final String EARLY = "FF-T3/EF-T5";

  /** A call that ends late or never has waited in error, or was not woken. */
  public static final String LATE = "EF-T3/FF-T5";

  /** A wrong result comes of interference, or of a wait that was left out. */
  public static final String WRONG = "FF-T1/FF-T3";

  /** The class of a run that ends with this kind of failure. */
  public static String classOf(FailureKind kind) {
    return switch (kind) {
      case DEADLOCK -> "FF-T2";
      case LIVELOCK -> "FF-T4";
      case DORMANCY -> LATE;
      case RACE -> "FF-T1";
      default -> WRONG;
    };
  }

  /** The three that a script's summary counts. */
  public enum Category {
    VALUE,
    EXCEPTION,
    LIVENESS;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public String toString() {
    return category.label()
        + " error"
        + (line > 0 ? " at line " + line : "")
        + (tick > 0 ? ", tick " + tick : "")
        + (thread.isEmpty() ? "" : ", thread \"" + thread + "\"")
        + ": "
        + message;
  }
}
