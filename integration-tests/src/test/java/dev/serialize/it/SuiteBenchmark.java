package dev.serialize.it;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs the tests that other projects have published, unedited. */
final class SuiteBenchmark {
  static final String CONSOLE = "org.junit.platform.console.ConsoleLauncher";
  private static final String JUNIT =
      Programs.libraries("junit-platform-console-standalone-1.14.5");
  private static final int MINUTES = 60;

  /**
   * A project's tests, as {@code suites.json} lists them.
   *
   * @param seconds the budget
   * @param classes a regular expression
   * @param flaky in place of that, tests with a published bug, each with its options. Each gets a
   *     JVM and the whole budget
   * @param artifacts the jar of tests, and then all that it needs
   */
  private record Suite(
      String name,
      int seconds,
      String classes,
      List<String> flaky,
      List<String> artifacts,
      boolean needs17) {}

  private SuiteBenchmark() {}

  /**
   * Prints the table, and then each test that a reader must judge. {@code SUITE} is a regular
   * expression that picks rows.
   */
  static void published() throws IOException {
    Benchmark.row(
        "suite",
        "tests",
        "with threads",
        "runs",
        "fail without Serialize too",
        "timing failures",
        "other failures",
        "no verdict",
        "seconds",
        "budget");
    List<String> doubts = new ArrayList<>();
    for (Suite suite : suites()) {
      if (suite.name.matches(requireNonNullElse(System.getenv("SUITE"), ".*"))) {
        measure(suite, doubts);
      }
    }
    doubts.forEach(System.out::println);
  }

  private static void measure(Suite suite, List<String> doubts) throws IOException {
    List<String> jars = Artifacts.fetch(suite.artifacts.toArray(new String[0]));
    String file = suite.artifacts.get(0).replaceFirst("[^:]*:", "").replace(':', '-') + ".jar";
    String testJar =
        jars.stream().filter(jar -> Path.of(jar).endsWith(file)).findFirst().orElseThrow();
    String path = JUNIT + File.pathSeparator + String.join(File.pathSeparator, jars);
    List<JsonObject> tests = new ArrayList<>();
    double seconds = 0;
    for (String entry : suite.flaky == null ? List.of(suite.classes) : suite.flaky) {
      String[] words = entry.split("[# ]", -1);
      List<String> properties = new ArrayList<>(List.of("-Dserialize.budget=" + suite.seconds));
      Arrays.stream(words).skip(2).forEach(option -> properties.add("-Dserialize." + option));
      List<String> selection = new ArrayList<>(List.of("--scan-classpath", testJar, "-n"));
      selection.addAll(
          suite.flaky == null
              ? List.of(entry)
              : List.of(".*\\." + words[0], "--include-methodname", ".*#" + words[1]));
      Shell shell = workspace(testJar, suite.needs17 ? Jdk.BUILDING : Jdk.modern());
      long start = System.nanoTime();
      tests.addAll(search(shell, path, properties, selection.toArray(new String[0])));
      seconds += (System.nanoTime() - start) / 1e9;
      doubts.add("summary: " + shell.folder().resolve("target/serialize-out/summary.html"));
    }
    Map<String, Integer> counts = new HashMap<>();
    for (JsonObject test : tests) {
      String message = test.has("message") ? test.get("message").getAsString() : "";
      String kind =
          test.has("delayMillis")
              ? "timing"
              : message.contains("without Serialize too")
                  ? "plain"
                  : test.get("verdict").getAsString();
      counts.merge(kind, 1, Integer::sum);
      if (kind.equals("fail") || kind.equals("inconclusive")) {
        doubts.add(
            kind
                + " "
                + test.get("className").getAsString()
                + "."
                + test.get("name").getAsString()
                + ": "
                + message);
      }
    }
    Benchmark.row(
        suite.name,
        tests.size() - counts.getOrDefault("skipped", 0),
        tests.stream().filter(test -> test.get("threads").getAsBoolean()).count(),
        tests.stream().mapToLong(test -> test.get("runs").getAsLong()).sum(),
        counts.getOrDefault("plain", 0),
        counts.getOrDefault("timing", 0),
        counts.getOrDefault("fail", 0),
        counts.getOrDefault("inconclusive", 0),
        seconds,
        suite.seconds);
  }

  /** Some tests read their resources from where their project's sources have them. */
  private static Shell workspace(String testJar, Jdk jdk) throws IOException {
    Shell shell = Shell.on(jdk);
    Files.createDirectories(shell.folder().resolve("target/test-output"));
    Path resources = Files.createDirectories(shell.folder().resolve("src/test/resources"));
    new Shell(jdk, resources).execute("", jdk.tool("jar"), "-xf", testJar).expect(0);
    return shell;
  }

  /**
   * As those projects' own builds have them. No name resolves but those of the loopback interface.
   */
  private static List<String> options(Shell shell) throws IOException {
    Path hosts =
        shell.write(
            "hosts", "127.0.0.1 localhost " + InetAddress.getLocalHost().getHostName() + "\n");
    return List.of(
        "-ea",
        "-Xmx3g",
        "--add-opens=java.base/java.lang=ALL-UNNAMED",
        "-Djdk.net.hosts.file=" + hosts,
        "-Dbuild.test.dir=.",
        "-Dzookeeper.admin.enableServer=false");
  }

  private static List<JsonObject> search(
      Shell shell, String path, List<String> properties, String... selection) throws IOException {
    shell.await(
        shell.start(
            shell.jdk().tool("java"),
            options(shell),
            "-Dserialize.classes=*",
            "-Dserialize.seed=1",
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

  /** That of a suite in {@code suites.json}, with JUnit. */
  static String classPath(String name) throws IOException {
    Suite suite =
        suites().stream().filter(each -> each.name.equals(name)).findFirst().orElseThrow();
    return JUNIT
        + File.pathSeparator
        + String.join(File.pathSeparator, Artifacts.fetch(suite.artifacts.toArray(new String[0])));
  }

  private static List<Suite> suites() throws IOException {
    return List.of(
        new Gson().fromJson(Files.readString(Shell.TESTS.resolve("suites.json")), Suite[].class));
  }

  static String bootClassPath() throws IOException {
    List<String> jars = Artifacts.fetch("org.springframework.boot:spring-boot-starter-test:3.5.16");
    String libraries = JUNIT + File.pathSeparator + String.join(File.pathSeparator, jars);
    return libraries + File.pathSeparator + Programs.compile(Programs.sources("boot"), libraries);
  }
}
