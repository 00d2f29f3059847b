package dev.serialize.it;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures speed, beside the peers and back to back. Run by {@code bin/benchmark}. */
final class Benchmark {
  private static final List<String> PROGRAMS =
      List.of("speed/Counter", "core/Buffer", "speed/Pool");

  private static final String SEARCH = "run --seed 1 --jobs 1 --time 10s";
  private static final int DIFFERENTIAL_PROGRAMS = 3000;

  private final Shell modern = Shell.on(Jdk.modern());

  private Benchmark() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length > 0 && arguments[0].equals("differential")) {
      int count = arguments.length > 1 ? Integer.parseInt(arguments[1]) : DIFFERENTIAL_PROGRAMS;
      System.exit(Differential.benchmark(count) ? 0 : 1);
    }
    Benchmark benchmark = new Benchmark();
    boolean holds = true;
    for (String part :
        arguments.length == 0
            ? List.of(
                "rates",
                "first",
                "lincheck",
                "network",
                "start",
                "jobs",
                "compute",
                "scale",
                "memory",
                "junit",
                "suites",
                "threadsafe",
                "review",
                "bugs",
                "strategies",
                "bugs-fray")
            : List.of(arguments)) {
      switch (part) {
        case "rates" -> holds &= new RateBenchmark().rates();
        case "first" -> new RateBenchmark().firstRun();
        case "lincheck" -> benchmark.lincheck();
        case "network" -> benchmark.network();
        case "start" -> benchmark.start();
        case "jobs" -> benchmark.jobs();
        case "compute" -> benchmark.compute();
        case "scale" -> benchmark.scale();
        case "junit" -> benchmark.junit();
        case "memory" -> benchmark.memory();

        case "suites" -> SuiteBenchmark.published();
        case "threadsafe" -> ClassBenchmark.threadsafe();
        case "review" -> ClassBenchmark.review();
        case "bugs" -> holds &= BugBenchmark.guided();
        case "strategies" -> BugBenchmark.strategies();
        case "bugs-fray" -> BugBenchmark.fray();
        default -> throw new IllegalArgumentException("no such part: " + part);
      }
      System.out.println();
    }
    System.exit(holds ? 0 : 1);
  }

  static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double number
                        ? number.isNaN()
                            ? ""
                            : String.format(Locale.ROOT, number >= 100 ? "%,.0f" : "%.2f", number)
                        : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  static double median(int times, Runnable work) {
    return IntStream.range(0, times).mapToDouble(i -> seconds(work)).sorted().toArray()[times / 2];
  }

  /** Runs a second, over the whole life of the command. */
  static double rate(LongSupplier runs) {
    long start = System.nanoTime();
    return runs.getAsLong() * 1e9 / (System.nanoTime() - start);
  }

  private void lincheck() throws IOException {
    row("runs a second", "Lincheck", "Serialize", "ratio");
    for (String program : PROGRAMS) {
      String name = program.substring(program.indexOf('/') + 1);
      List<String> underLincheck =
          Peers.lincheck(
              "UnderLincheck",
              name,
              name.equals("Pool") ? "400" : name.equals("Counter") ? "6000" : "3600");
      double lincheck =
          rate(
              () ->
                  modern.java(underLincheck).expect(0).out().lines().filter("run"::equals).count());
      double ours = rate(() -> modern.launcher(SEARCH, Programs.named(program)).expect(0).runs());
      row(name, lincheck, ours, ours / lincheck);
    }
  }

  private void network() {
    row("runs a second", "plain loop", "Serialize", "ratio");
    Known program = Known.named("network/JdkHttpRoundTrip");
    double plain = RateBenchmark.plainLoop(List.of(), program.command("needs"));
    double ours = rate(() -> modern.launcher(SEARCH, program.command("needs")).expect(0).runs());
    row(program.name(), plain, ours, ours / plain);
  }

  private void start() throws IOException {
    row("one run, seconds", "java", "Fray", "JDK 25", Jdk.BUILDING);
    for (String program : PROGRAMS) {
      List<String> command = Programs.named(program);
      List<String> underFray = Peers.fray(program, "--iter", "1");
      String agent = "-javaagent:" + Shell.JAR + "=seed=1";
      row(
          program,
          median(5, () -> modern.java(command)),
          median(5, () -> modern.execute("", underFray)),
          median(5, () -> modern.java(agent, command).expect(0)),
          median(5, () -> Shell.on(Jdk.BUILDING).java(agent, command).expect(0)));
    }
  }

  private void jobs() {
    List<String> program = Programs.named("core/Buffer");
    double one = rate(() -> modern.launcher("run --jobs 1 --time 20s", program).expect(0).runs());
    double two = rate(() -> modern.launcher("run --jobs 2 --time 20s", program).expect(0).runs());
    row("runs a second", "--jobs 1", "--jobs 2", "ratio");
    row("Buffer", one, two, two / one);
  }

  private void compute() {
    row("seconds", "java", "points=sync", "ratio");
    for (String kind : List.of("arrays", "loops", "calls", "collections")) {
      List<String> idle = Programs.named("measured/Computes", kind, "0");
      List<String> busy = Programs.named("measured/Computes", kind, "500");
      String agent = "-javaagent:" + Shell.JAR + "=seed=1,points=sync";
      double plain =
          seconds(() -> modern.java(busy).expect(0)) - median(3, () -> modern.java(idle));
      double ours =
          seconds(() -> modern.java(agent, busy).expect(0))
              - median(3, () -> modern.java(agent, idle));
      row(kind, plain, ours, ours / plain);
    }
  }

  private void scale() {
    row("threads x increments", "runs", "seconds");
    for (String size : List.of("2 250000 20", "2 2500000 20", "100 10 2000", "1000 10 2000")) {
      String[] words = size.split(" ", -1);
      row(
          words[0] + " x " + words[1],
          words[2],
          seconds(
              () ->
                  modern
                      .launcher(
                          "run --seed 1 --jobs 1 --points sync --runs " + words[2],
                          Programs.named("measured/Scales", words[0], words[1]))
                      .expect(0)));
    }
    System.out.println();
    crowds();
    System.out.println();
    row("Pool in a 256 MB heap", "MB live after the first tenth", "after the last");
    modern
        .launcher(
            "run --jobs 1 --runs 1000000",
            Stream.concat(
                    Stream.of("-Xmx256m", "-Xlog:gc:file=gc.log"),
                    Programs.named("speed/Pool").stream())
                .toList())
        .expect(0);
    List<String> live =
        Pattern.compile("->(\\d+)M")
            .matcher(modern.read("gc.log"))
            .results()
            .map(match -> match.group(1))
            .toList();
    row("1,000,000 runs", live.get(live.size() / 10), live.get(live.size() - 1));
  }

  private void crowds() {
    row("virtual threads", "seconds for 20 runs", "most MB after a collection");
    List<String> command = Known.named("modern/TenThousandVirtualThreads").command("needs");
    for (int threads : List.of(1000, 10_000, 100_000)) {
      List<String> program =
          new ArrayList<>(List.of("-Xmx" + (64 + threads / 100) + "m", "-Xlog:gc:file=gc.log"));
      program.addAll(command.subList(command.indexOf("-cp"), command.size()));
      program.add(String.valueOf(threads));
      double seconds =
          seconds(() -> modern.launcher("run --seed 1 --jobs 1 --runs 20", program).expect(0));
      row(
          threads,
          seconds,
          Pattern.compile("->(\\d+)M")
              .matcher(modern.read("gc.log"))
              .results()
              .mapToInt(match -> Integer.parseInt(match.group(1)))
              .max()
              .orElse(0));
    }
  }

  private void memory() {
    row(
        "runs a second",
        "`memory=sc`",
        "default",
        "ratio",
        "`points=all`",
        "and `memory=weak`",
        "times slower");
    for (String program : PROGRAMS) {
      double[] rates =
          Stream.of(" --memory sc", "", " --points all --memory sc", " --points all --memory weak")
              .mapToDouble(
                  options ->
                      rate(
                          () ->
                              modern
                                  .launcher(SEARCH + options, Programs.named(program))
                                  .expect(0)
                                  .runs()))
              .toArray();
      row(
          program,
          rates[0],
          rates[1],
          rates[1] / rates[0],
          rates[2],
          rates[3],
          rates[2] / rates[3]);
    }
  }

  private void junit() {
    String libraries =
        Shell.JAR
            + File.pathSeparator
            + Programs.libraries("junit-platform-console-standalone-1.14.5")
            + File.pathSeparator
            + Programs.classes("speed");
    Path test =
        modern.write(
            "Rate.java",
            "class Rate { @dev.serialize.junit.Interleaved(time = \"10s\", json = \"summary.json\") void counts() throws Exception { Counter.main(null); } }");
    String path = libraries + File.pathSeparator + Programs.compile(List.of(test), libraries);
    double run =
        (double) modern.launcher(SEARCH, Programs.named("speed/Counter")).expect(0).runs() / 10;
    double interleaved =
        (double)
                modern
                    .java(
                        "-cp",
                        path,
                        "org.junit.platform.console.ConsoleLauncher",
                        "execute",
                        "-c",
                        "Rate")
                    .expect(0)
                    .runs()
            / 10;
    row("runs a second", "run", "@Interleaved", "ratio");
    row("Counter", run, interleaved, interleaved / run);
  }
}
