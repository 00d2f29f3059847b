package dev.serialize.internal.result;

import dev.serialize.internal.model.Ending;

/** A run that did not pass, and the others like it. It travels between JVMs as JSON. */
public final class Finding {
  /** The kind of failure, or the empty string for a run without a verdict. */
  public String kind = "";

  public String message = "";

  /** Equal for failures that are the same bug. */
  public String signature = "";

  public long seed;
  public long count = 1;

  /** The report, ready for a terminal. */
  public String text = "";

  /** What the run printed, both streams together. */
  public String output = "";

  /** The schedule in the form of a file, if the seed does not lead to it. */
  public String steps = "";

  /** The paths of its files, once they are written. */
  public String schedule = "";

  public String report = "";
  public int preemptions = -1;

  /** Whether it came again when it was run again. */
  public boolean repeats = true;

  /** Whether no earlier run in its JVM can have caused it. */
  public boolean fresh;

  public boolean isFailure() {
    return !kind.isEmpty();
  }

  public static Finding of(Ending ending, long seed) {
    Finding finding = new Finding();
    finding.kind = ending.kind() == null ? "" : ending.kind().label();
    finding.message = ending.message();
    finding.signature = ending.signature();
    finding.seed = seed;
    return finding;
  }
}
