package dev.serialize.internal.campaign;

import dev.serialize.internal.result.Finding;
import java.io.IOException;
import java.util.List;

/** Where a campaign gets its workers, and whom it tells how it is getting on. */
public interface Workers {
  /** Returns a worker that is ready to run. */
  Worker start() throws IOException, InterruptedException;

  default void dismiss(Worker worker) throws InterruptedException {}

  /** Whether each worker is a new JVM. If not, there is only the one, and it is not replaced. */
  boolean areNewJvms();

  /** How many seeds to try if the options set no limit. */
  long defaultRuns();

  /** How many groups of failures get files of their own. */
  int maxExplained();

  /** The Java arguments that a schedule file is to hold. */
  List<String> command();

  /** A word for the program or test, which is safe in a file name. */
  String name();

  /**
   * Begins the names of a failure's files.
   *
   * @param number counts the failures of this campaign from 1
   */
  String fileName(Finding finding, int number);

  /** Whether the one who asked for the campaign no longer wants it. */
  default boolean isAbandoned() {
    return false;
  }

  default void say(String message) {}

  /** Shows a line that the next one replaces. */
  default void progress(String line) {}
}
