package dev.serialize.internal.text;

import java.util.concurrent.TimeUnit;

/** Shows a line of progress often enough that a long search cannot be taken for a hang. */
public final class Ticker extends Thread implements AutoCloseable {
  private static final long SECONDS = 8;

  private final Runnable show;

  private Ticker(Runnable show) {
    super(null, null, "serialize-progress", 0, false);
    this.show = show;
    setDaemon(true);
  }

  public static Ticker start(Runnable show) {
    Ticker ticker = new Ticker(show);
    ticker.start();
    return ticker;
  }

  @Override
  public void run() {
    try {
      while (true) {
        TimeUnit.SECONDS.sleep(SECONDS);
        show.run();
      }
    } catch (InterruptedException closed) {
      // The search is over.
    }
  }

  @Override
  public void close() {
    interrupt();
  }
}
