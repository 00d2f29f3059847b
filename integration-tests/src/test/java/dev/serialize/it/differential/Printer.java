package dev.serialize.it.differential;

import java.util.function.BiConsumer;

/**
 * A program's log and delays under Serialize. The searches are told to ignore this class, so that
 * to observe is no switch point and conflicts with nothing.
 */
public final class Printer implements BiConsumer<String, Object>, Runnable {
  /** Makes an entry for {@link Outcome#of}. An exception is known by its class and its cause's. */
  static String entry(String log, Object observed) {
    if (observed instanceof Throwable thrown) {
      Throwable cause = thrown.getCause();
      return log
          + " "
          + thrown.getClass().getSimpleName()
          + (cause == null ? "" : "(" + cause.getClass().getSimpleName() + ")");
    }
    return log + " " + observed;
  }

  @Override
  public void accept(String log, Object observed) {
    System.out.println(entry(log, observed));
  }

  @Override
  public void run() {}
}
