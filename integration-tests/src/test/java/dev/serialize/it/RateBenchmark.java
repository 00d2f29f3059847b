package dev.serialize.it;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs a second, beside Fray, a plain loop and an earlier jar; and the time to a test's first run.
 */
final class RateBenchmark {
  private static final String SEARCH = "run --seed 1 --jobs 1 --time 10s";
  private static final String KAFKA_TEST =
      "org.apache.kafka.streams.processor.internals.DefaultStateUpdaterTest#shouldShutdownStateUpdater";

  /** A test spends its first seconds in loading classes, so it gets longer than a program. */
  private static final int TEST_SECONDS = 30;

  /** A repeat can differ by so much. */
  private static final double NOISE = 0.2;

  /**
   * What is measured.
   *
   * @param command what follows {@code java}, as {@code -cp PATH CLASS}
   * @param test the JUnit test that this main class executes, or null for a program
   */
  private record Subject(String name, List<String> command, String test) {
    List<String> properties() {
      return test == null ? List.of() : List.of("-Dtest=" + test);
    }
  }

  private final Jdk modern = Jdk.modern();

  private static Subject program(String name) {
    Known known = Known.named(name);
    return new Subject(known.name(), known.command("needs"), null);
  }

  private static Subject test(String name, String test, String path) {
    String main = Programs.compile(Programs.sources("launching"), path).toString();
    return new Subject(name, List.of("-cp", path + File.pathSeparator + main, "RunsATest"), test);
  }

  private static List<Subject> tests() throws IOException {
    return List.of(
        test("Kafka Streams test", KAFKA_TEST, SuiteBenchmark.classPath("kafka-streams")),
        test("Spring Boot test", "shop.ShopTest#numbersDiffer", SuiteBenchmark.bootClassPath()));
  }

  /** Returns false if the jar that {@code EARLIER_JAR} names is clearly faster in some row. */
  boolean rates() throws IOException {
    String earlier = System.getenv("EARLIER_JAR");
    List<Subject> subjects = new ArrayList<>(tests());
    Stream.of(
            "ecosystem/CaffeineLoadsOnce",
            "ecosystem/JacksonRoundTrip",
            "ecosystem/Log4jDates",
            "speed/Counter",
            "core/Buffer",
            "speed/Pool")
        .forEach(name -> subjects.add(program(name)));
    List<Object> head =
        new ArrayList<>(
            List.of(
                "runs a second",
                "Fray",
                "plain loop",
                "Serialize",
                "to Fray",
                "to the loop",
                "on " + Jdk.BUILDING));
    head.addAll(earlier == null ? List.of() : List.of("earlier jar", "to that"));
    Benchmark.row(head.toArray());
    boolean holds = true;
    for (Subject subject : subjects) {
      double fray = fray(subject);
      // Spring keeps a test's context, so a loop of that test would not repeat its set-up.
      double plain =
          subject.name.startsWith("Spring")
              ? Double.NaN
              : plainLoop(subject.properties(), subject.command);
      double ours = ours(subject, modern, Shell.JAR);
      List<Object> cells =
          new ArrayList<>(
              List.of(
                  subject.name,
                  fray,
                  plain,
                  ours,
                  ours / fray,
                  ours / plain,
                  ours(subject, Jdk.BUILDING, Shell.JAR)));
      if (earlier != null) {
        double before = ours(subject, modern, Path.of(earlier).toAbsolutePath());
        boolean isSlower = ours < (1 - NOISE) * before;
        cells.addAll(
            List.of(
                before,
                String.format(Locale.ROOT, "%.2f%s", ours / before, isSlower ? ", slower" : "")));
        holds &= !isSlower;
      }
      Benchmark.row(cells.toArray());
    }
    return holds;
  }

  /** Not a number if Fray has not ended one run without a failure. */
  private double fray(Subject subject) throws IOException {
    List<String> command =
        new ArrayList<>(
            Peers.fray(
                subject.command,
                "--iter",
                "1000000",
                "--timeout",
                String.valueOf(subject.test == null ? 10 : TEST_SECONDS)));
    command.addAll(1, subject.properties());
    if (KAFKA_TEST.equals(subject.test)) {
      // Otherwise its first run never ends, since a thread spins while the test sleeps.
      command.add("--sleep-as-yield");
    }
    command.addAll(0, List.of("timeout", "-k", "5", String.valueOf(4 * TEST_SECONDS)));
    Shell shell = Shell.on(modern);
    double rate =
        Benchmark.rate(
            () -> {
              Result result = shell.execute("", command);
              return result.status() != 0
                  ? 0
                  : Pattern.compile("Total iter: (\\d+)")
                      .matcher(result.out())
                      .results()
                      .mapToLong(match -> Long.parseLong(match.group(1)))
                      .max()
                      .orElse(0);
            });
    return rate == 0 ? Double.NaN : rate;
  }

  /** Takes {@code -cp PATH CLASS}. */
  static double plainLoop(List<String> properties, List<String> program) {
    String path = program.get(1) + File.pathSeparator + Programs.classes("measured");
    return Benchmark.rate(
        () -> {
          List<String> lines =
              Shell.on(Jdk.modern())
                  .java("-ea", properties, "-cp", path, "PlainLoop", program.get(2))
                  .expect(0)
                  .err()
                  .lines()
                  .toList();
          return Long.parseLong(lines.get(lines.size() - 1));
        });
  }

  private static double ours(Subject subject, Jdk jdk, Path jar) {
    Shell shell = Shell.on(jdk);
    if (subject.test == null) {
      return Benchmark.rate(
          () ->
              shell
                  .java(
                      "-jar",
                      jar,
                      List.of(SEARCH.split(" ", -1)),
                      "--json",
                      Shell.SUMMARY,
                      "--",
                      subject.command)
                  .expect(0)
                  .runs());
    }
    // The rate is that of a second start, which finds its classes in the cache.
    search(shell, subject, jar, "runs=1");
    return Benchmark.rate(() -> search(shell, subject, jar, "time=" + TEST_SECONDS + "s"));
  }

  private static long search(Shell shell, Subject subject, Path jar, String... options) {
    return shell
        .java(
            "-ea",
            subject.properties(),
            Stream.concat(
                    Stream.of("classes=*", "seed=1", "json=" + Shell.SUMMARY), Stream.of(options))
                .map(option -> "-Dserialize." + option)
                .toList(),
            "-cp",
            subject.command.get(1) + File.pathSeparator + jar,
            SuiteBenchmark.CONSOLE,
            "execute",
            "-m",
            subject.test)
        .expect(0)
        .runs();
  }

  void firstRun() throws IOException {
    Benchmark.row("seconds", "plain", "no cache", "first start", "second start", "to plain");
    for (Subject subject : tests()) {
      Shell shell = Shell.on(modern);
      int[] folders = {0};
      double plain =
          Benchmark.median(
              3,
              () ->
                  shell
                      .java(
                          "-ea",
                          "-cp",
                          subject.command.get(1),
                          SuiteBenchmark.CONSOLE,
                          "execute",
                          "-m",
                          subject.test)
                      .expect(0));
      double none =
          Benchmark.median(3, () -> search(shell, subject, Shell.JAR, "runs=1", "cache=off"));
      double first =
          Benchmark.median(
              3, () -> search(shell, subject, Shell.JAR, "runs=1", "cache=kept" + folders[0]++));
      double second =
          Benchmark.median(3, () -> search(shell, subject, Shell.JAR, "runs=1", "cache=kept0"));
      Benchmark.row(subject.name, plain, none, first, second, second / plain);
    }
  }
}
