package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The benchmarks of the commands that test one class. */
final class ClassBenchmark {
  /** One class, with the same methods for both tools. */
  private record Case(String peerTest, String subject, String calls) {}

  private static final String MAP = "put,get,remove(1),remove(2)";
  private static final String QUEUE = "offer,poll,peek";
  private static final int PEER_SECONDS = 90;
  private static final String PEER_SCENARIOS = "5";

  private static final List<Case> FAULTY =
      List.of(
          new Case("Counter", "NotSafe.Counter", "next"),
          new Case("Names", "NotSafe.Names", "register"),
          new Case("Torn", "NotSafe.Torn", "move,where"),
          new Case("LateFlush", "NotSafe.LateFlush", "add,flush,flushed"),
          new Case("Hash", "java.util.HashMap", MAP),
          new Case(
              "Deque",
              "java.util.concurrent.ConcurrentLinkedDeque",
              "addFirst,addLast,peekFirst,peekLast,pollFirst,pollLast"),
          new Case(
              "LongMap",
              "org.jctools.maps.NonBlockingHashMapLong",
              "put(1L,1),put(1L,2),put(2L,1),put(2L,2),get(1L),get(2L),remove(1L),remove(2L)"),
          new Case("Mpsc", "org.jctools.queues.MpscArrayQueue(4)", QUEUE),
          new Case("Spsc", "org.jctools.queues.SpscArrayQueue(4)", QUEUE));

  private static final List<Case> CORRECT =
      List.of(
          new Case("Stack", "Safe.Stack", "push,pop"),
          new Case("Linked", "java.util.concurrent.ConcurrentLinkedQueue", QUEUE),
          new Case("ConcurrentHash", "java.util.concurrent.ConcurrentHashMap", MAP));

  private static final List<String> REVIEWED =
      List.of(
          "org.apache.commons:commons-pool2:2.13.0",
          "org.apache.commons:commons-lang3:3.20.0",
          "com.google.guava:guava:33.4.8-jre",
          "com.zaxxer:HikariCP:6.3.0",
          "ch.qos.logback:logback-core:1.5.18");

  /** What a tool has come to, in the whole life of its command. */
  private record Timed(String verdict, long runs, double seconds) {}

  private ClassBenchmark() {}

  static void threadsafe() throws IOException {
    Benchmark.row("class", "Lincheck", "seconds", "Serialize", "seconds", "times faster");
    for (Case each : FAULTY) {
      Timed peer = lincheck("LincheckClasses", each.peerTest);
      Timed ours = ours(each);
      Benchmark.row(
          each.subject,
          peer.verdict,
          peer.seconds,
          ours.verdict,
          ours.seconds,
          peer.seconds / ours.seconds);
    }
    System.out.println();
    Benchmark.row("runs a second", "Lincheck", "", "Serialize", "", "ratio");
    for (Case each : CORRECT) {
      Timed peer = lincheck("LincheckClasses", each.peerTest, PEER_SCENARIOS);
      Timed ours = ours(each, "--time", "10s");
      double theirs = peer.runs / peer.seconds;
      double rate = ours.runs / ours.seconds;
      Benchmark.row(each.subject, peer.verdict, theirs, ours.verdict, rate, rate / theirs);
    }
  }

  private static Timed lincheck(String... arguments) throws IOException {
    Shell shell = Shell.on(Jdk.modern());
    List<String> command = Peers.lincheck(arguments);
    long start = System.nanoTime();
    try {
      String[] words =
          shell
              .await(shell.start(shell.jdk().tool("java"), command), PEER_SECONDS)
              .out()
              .strip()
              .replaceFirst("(?s).*\n", "")
              .split(" ", -1);
      return new Timed(words[0], Long.parseLong(words[1]), (System.nanoTime() - start) / 1e9);
    } catch (AssertionError noEnd) {
      return new Timed("no end", 0, PEER_SECONDS);
    }
  }

  private static Timed ours(Case each, String... options) {
    String path =
        Components.CLASSES + File.pathSeparator + Programs.libraries("jctools-core-4.0.5");
    Shell shell = Shell.on(Jdk.modern());
    long start = System.nanoTime();
    Result result =
        shell.java(
            "-jar",
            Shell.JAR,
            "threadsafe",
            "-cp",
            path,
            each.subject,
            "--calls",
            each.calls,
            "--json",
            "summary.json",
            List.of(options));
    assertTrue(result.summary().has("verdict"), result::err);
    return new Timed(
        result.summary().get("verdict").getAsString(),
        result.runs(),
        (System.nanoTime() - start) / 1e9);
  }

  static void review() throws IOException {
    Benchmark.row("library", "classes", "distinct warnings");
    for (String library : REVIEWED) {
      List<String> jars = Artifacts.fetch(library);
      String own =
          jars.stream()
              .filter(
                  jar ->
                      Path.of(jar)
                          .getFileName()
                          .toString()
                          .startsWith(library.split(":", -1)[1] + "-"))
              .findFirst()
              .orElseThrow();
      List<String> lines =
          Components.main(
              Jdk.fastest(),
              Components.STUDIES,
              "ReviewStudy",
              String.join(File.pathSeparator, jars),
              own);
      Benchmark.row(library, lines.get(0), lines.size() - 1);
      lines.stream().skip(1).forEach(System.err::println);
    }
  }
}
