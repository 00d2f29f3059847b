package dev.serialize.internal.review;

/**
 * A finding of a static step. It is a warning, since nothing has been run.
 *
 * @param failureClass the transition that fails to fire (FF) or fires in error (EF), as FF-T1
 * @param field the simple name of the field that it is about; empty if there is none
 */
public record Remark(
    int step, String failureClass, Spot spot, String message, Odds odds, String field) {
  /** How often a finding of its kind is a bug, the surest first. */
  public enum Odds {
    LIKELY,
    POSSIBLE,
    /** It takes other code to make a bug of it. */
    DESIGN
  }

  /** A place in the source. The line is 0 if the class file does not have it. */
  public record Spot(String file, int line, String method) {
    @Override
    public String toString() {
      return line > 0 ? file + ":" + line : file;
    }
  }

  public Remark(int step, String failureClass, Spot spot, String message) {
    this(
        step,
        failureClass,
        spot,
        message,
        step == 4 ? Odds.DESIGN : step == 7 || step == 3 ? Odds.POSSIBLE : Odds.LIKELY,
        "");
  }

  @Override
  public String toString() {
    return spot + ": " + failureClass + " (step " + step + "): " + message;
  }
}
