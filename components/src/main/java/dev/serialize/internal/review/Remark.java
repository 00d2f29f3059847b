package dev.serialize.internal.review;

/**
 * A finding of a static step. It is a warning, since nothing has been run.
 *
 * @param failureClass the transition that fails to fire (FF) or fires in error (EF), as FF-T1
 */
public record Remark(int step, String failureClass, Spot spot, String message) {
  /** A place in the source. The line is 0 if the class file does not have it. */
  public record Spot(String file, int line, String method) {
    @Override
    public String toString() {
      return line > 0 ? file + ":" + line : file;
    }
  }

  @Override
  public String toString() {
    return spot + ": " + failureClass + " (step " + step + "): " + message;
  }
}
