package dev.serialize.internal.watch;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Runs the user's code between two steps, where it must leave no trace. */
public interface Evaluator {
  /**
   * Returns null if the code had to be put off, because it needs a lock that is held.
   *
   * @param time what the code is to see as the present
   */
  <T> @Nullable T look(Callable<T> code, long time) throws Exception;

  /** Tells the run's listeners what the code has read in the latest look. */
  void showReads();
}
