package dev.serialize.it.differential;

import static java.util.stream.Collectors.joining;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What each thread and each class initializer observed in one run, as one line of text. The order
 * between the logs is no part of it. A run that hangs has what was observed until then.
 */
final class Outcome {
  /** Observed of a statement that has no value. */
  static final String DONE = "ok";

  static final String MAIN = "main";
  static final String END = "end";

  private static final String HANG = "hang";

  private Outcome() {}

  static String threadLog(int thread) {
    return "t" + thread;
  }

  static String typeLog(int type) {
    return "C" + type;
  }

  static boolean isTypeLog(String log) {
    return log.startsWith("C");
  }

  /** Joins entries, each the name of a log, a space and an observation. */
  static String of(Stream<String> entries) {
    Map<String, String> logs = new TreeMap<>();
    entries.forEach(
        entry -> {
          int space = entry.indexOf(' ');
          logs.merge(entry.substring(0, space), entry.substring(space), String::concat);
        });
    boolean ended = logs.getOrDefault(MAIN, "").endsWith(END);
    return Stream.concat(
            logs.entrySet().stream().map(log -> log.getKey() + ":" + log.getValue()),
            ended ? Stream.empty() : Stream.of(HANG))
        .collect(joining(" | "));
  }

  static boolean hangs(String outcome) {
    return outcome.endsWith(HANG);
  }
}
