package dev.serialize.it;

import static java.util.Objects.requireNonNullElse;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs the tests that other projects have published, unedited, and a small Spring Boot test. */
final class SuiteBenchmark {
  private static final String CONSOLE = "org.junit.platform.console.ConsoleLauncher";
  private static final String JUNIT =
      Programs.libraries("junit-platform-console-standalone-1.14.5");
  private static final String MOCKITO = "org.mockito:mockito-junit-jupiter:5.24.0";
  private static final String PIONEER = "org.junit-pioneer:junit-pioneer:2.3.0";
  private static final String LANG = "org.apache.commons:commons-lang3:3.20.0";
  private static final int MINUTES = 60;

  /**
   * A library's tests.
   *
   * @param classes a regular expression
   * @param artifacts the jar of tests, and then all that it needs
   */
  private record Suite(String name, String classes, List<String> artifacts) {}

  private static final List<Suite> SUITES =
      List.of(
          new Suite(
              "commons-pool2",
              // That one only fills the heap, and fails on a plain JVM too.
              ".*\\.(?!TestSoftRefOutOfMemory)(Test\\w*|\\w*Test)",
              List.of(
                  "org.apache.commons:commons-pool2:2.13.0:tests",
                  "org.apache.commons:commons-pool2:2.13.0",
                  LANG,
                  "cglib:cglib:3.3.0",
                  "org.ow2.asm:asm-util:9.7.1")),
          new Suite(
              "commons-lang3",
              ".*\\.concurrent\\..*Test",
              List.of(LANG + ":tests", LANG, "org.easymock:easymock:5.6.0", MOCKITO, PIONEER)),
          new Suite(
              "commons-io",
              ".*\\.(monitor\\.\\w*|\\w*(Queue|Tailer|ReadAhead|Throttled|Thread|Demux)\\w*)Test",
              List.of(
                  "commons-io:commons-io:2.21.0:tests",
                  "commons-io:commons-io:2.21.0",
                  LANG,
                  "commons-codec:commons-codec:1.19.0",
                  "com.google.jimfs:jimfs:1.3.1",
                  MOCKITO,
                  PIONEER)),
          new Suite(
              "kafka-clients",
              ".*\\.(common\\.(utils|internals|memory|metrics)\\.\\w*|KafkaFuture|BufferPool|RecordAccumulator|ProducerMetadata|FutureRecordMetadata|RecordSend)Test",
              List.of(
                  "org.apache.kafka:kafka-clients:4.1.0:test",
                  "org.apache.kafka:kafka-clients:4.1.0",
                  "com.fasterxml.jackson.core:jackson-databind:2.19.0",
                  MOCKITO)));

  private SuiteBenchmark() {}

  /** Prints the table, and then each test that a person must judge. */
  static void published() throws IOException {
    Benchmark.row(
        "suite",
        "tests",
        "with threads",
        "runs",
        "fail on a plain JVM too",
        "other failures",
        "timing failures",
        "no verdict",
        "seconds");
    List<String> doubts = new ArrayList<>();
    for (Suite suite : SUITES) {
      if (suite.name.contains(requireNonNullElse(System.getenv("SUITE"), ""))) {
        measure(suite, doubts);
      }
    }
    doubts.forEach(System.out::println);
  }

  private static void measure(Suite suite, List<String> doubts) throws IOException {
    List<String> jars = Artifacts.fetch(suite.artifacts.toArray(new String[0]));
    String testJar =
        jars.stream().filter(jar -> jar.matches(".*-tests?\\.jar")).findFirst().orElseThrow();
    String path = JUNIT + File.pathSeparator + String.join(File.pathSeparator, jars);
    Shell shell = workspace(testJar);
    long start = System.nanoTime();
    List<JsonObject> tests =
        search(
            shell,
            path,
            List.of("-Dserialize.budget=3m", "-Dserialize.runs=1000"),
            "--scan-classpath",
            testJar,
            "-n",
            suite.classes);
    double seconds = (System.nanoTime() - start) / 1e9;
    Map<String, Integer> counts = new HashMap<>();
    for (JsonObject test : tests) {
      String verdict = test.get("verdict").getAsString();
      String kind = test.has("delayMillis") ? "timing" : verdict;
      if (kind.equals("fail") || kind.equals("inconclusive")) {
        Result plain =
            workspace(testJar)
                .java(
                    options(),
                    "-cp",
                    path,
                    CONSOLE,
                    "execute",
                    "--uid",
                    test.get("id").getAsString());
        kind = plain.status() == 0 ? kind : "plain";
      }
      counts.merge(kind, 1, Integer::sum);
      if (test.has("message") && !verdict.equals("skipped")) {
        doubts.add(
            kind
                + " "
                + test.get("className").getAsString()
                + "."
                + test.get("name").getAsString()
                + ": "
                + test.get("message"));
      }
    }
    Benchmark.row(
        suite.name,
        tests.size() - counts.getOrDefault("skipped", 0),
        tests.stream().filter(test -> test.get("threads").getAsBoolean()).count(),
        tests.stream().mapToLong(test -> test.get("runs").getAsLong()).sum(),
        counts.getOrDefault("plain", 0),
        counts.getOrDefault("fail", 0),
        counts.getOrDefault("timing", 0),
        counts.getOrDefault("inconclusive", 0),
        seconds);
    doubts.add("summary: " + shell.folder().resolve("target/serialize-out/summary.html"));
  }

  /** Some tests read their resources from where their project's sources have them. */
  private static Shell workspace(String testJar) throws IOException {
    Shell shell = Shell.on(Jdk.modern());
    Files.createDirectory(shell.folder().resolve("target"));
    Path resources = Files.createDirectories(shell.folder().resolve("src/test/resources"));
    shell.execute("", shell.jdk().tool("jar"), "-xf", testJar, "-C", resources).expect(0);
    return shell;
  }

  /** As those projects' own builds have them. */
  private static List<String> options() {
    return List.of("-ea", "-Xmx2g", "--add-opens=java.base/java.lang=ALL-UNNAMED");
  }

  private static List<JsonObject> search(
      Shell shell, String path, List<String> properties, String... selection) throws IOException {
    shell.await(
        shell.start(
            shell.jdk().tool("java"),
            options(),
            "-Dserialize.classes=*",
            "-Dserialize.seed=1",
            "-Dserialize.shrink=0",
            "-Dserialize.out=target/serialize-out",
            properties,
            "-cp",
            path + File.pathSeparator + Shell.JAR,
            CONSOLE,
            "execute",
            List.of(selection)),
        60 * MINUTES);
    return JsonParser.parseString(shell.read("target/serialize-out/summary.json"))
        .getAsJsonObject()
        .getAsJsonArray("tests")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  static void boot() throws IOException {
    List<String> jars = Artifacts.fetch("org.springframework.boot:spring-boot-starter-test:3.5.16");
    String libraries = JUNIT + File.pathSeparator + String.join(File.pathSeparator, jars);
    String path =
        libraries + File.pathSeparator + Programs.compile(Programs.sources("boot"), libraries);
    Benchmark.row("Spring Boot, seconds", "first run", "each of the next 50");
    for (Jdk jdk : List.of(Jdk.modern(), Jdk.BUILDING)) {
      double[] seconds = new double[2];
      for (int i = 0; i < 2; i++) {
        JsonObject test =
            search(
                    Shell.on(jdk),
                    path,
                    List.of("-Dserialize.runs=" + (1 + 50 * i)),
                    "-c",
                    "shop.ShopTest")
                .get(0);
        assertEquals("pass", test.get("verdict").getAsString(), test::toString);
        seconds[i] = test.get("seconds").getAsDouble();
      }
      Benchmark.row(jdk, seconds[0], (seconds[1] - seconds[0]) / 50);
    }
  }
}
