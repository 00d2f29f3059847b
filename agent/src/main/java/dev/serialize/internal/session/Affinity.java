package dev.serialize.internal.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Keeps a worker's program threads on one processor, where Linux and {@code taskset} allow. Only
 * one of them runs at a time, and a hand-over on one processor is several times quicker than one
 * that has to wake another. But a processor that something else keeps busy is far worse, so this
 * goes by the measured rate. Threads inherit it from the one that starts them; the JIT's stay free.
 */
final class Affinity {
  private static final String ALLOWED = "Cpus_allowed_list:";
  private static final long WINDOW_NANOS = 250_000_000;

  /** The processors that the worker began with; empty until they are needed. */
  private String allowed = "";

  private long attempt;
  private boolean available = true;
  private boolean pinned;
  private double freeRate;
  private long runs;
  private long nanos;

  /** Windows to let pass before the next attempt. The first is spent loading classes. */
  private int wait = 1;

  private int backOff = 2;

  /** Workers with consecutive numbers begin with different processors. */
  Affinity(long number) {
    attempt = number;
  }

  /** Takes note of some runs, on the thread that makes them. */
  void note(long moreRuns, long moreNanos) {
    runs += moreRuns;
    nanos += moreNanos;
    if (!available || nanos < WINDOW_NANOS) {
      return;
    }
    double rate = (double) runs / (double) nanos;
    runs = 0;
    nanos = 0;
    try {
      if (pinned && rate < freeRate) {
        pinned = false;
        backOff *= 2;
        wait = backOff;
        restrictTo(allowed);
      } else if (!pinned && wait-- == 0) {
        freeRate = rate;
        pinned = true;
        restrictTo(nextProcessor());
      }
    } catch (IOException | NumberFormatException notHere) {
      available = false;
    }
  }

  private String nextProcessor() throws IOException {
    if (allowed.isEmpty()) {
      allowed =
          Files.readAllLines(Path.of("/proc/thread-self/status")).stream()
              .filter(line -> line.startsWith(ALLOWED))
              .findFirst()
              .orElse(ALLOWED)
              .substring(ALLOWED.length())
              .strip();
    }
    List<Integer> processors = new ArrayList<>();
    for (String range : allowed.split(",", -1)) {
      String[] ends = range.split("-", -1);
      IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
          .forEach(processors::add);
    }
    return processors.get(Math.floorMod(attempt++, processors.size())).toString();
  }

  private static void restrictTo(String processors) throws IOException {
    String thread = String.valueOf(Path.of("/proc/thread-self").toRealPath().getFileName());
    try {
      new ProcessBuilder("taskset", "-p", "-c", processors, thread)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
