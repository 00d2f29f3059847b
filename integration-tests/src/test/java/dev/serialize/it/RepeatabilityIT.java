package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A seed is the run, step for step: in any order, JVM and engine, and however its world is made.
 */
class RepeatabilityIT {
  private static final int GENERATED = 25;
  private static final int SEEDS = 8;
  private static final String[] FOLDERS = {
    "core",
    "jdk",
    "inside",
    "state",
    "speed",
    "search",
    "wild",
    "rules",
    "fresh",
    "restored",
    "races",
    "memory",
    "explored"
  };

  private static final List<Known> PROGRAMS = Known.in(FOLDERS);

  /** Their runs depend on the JIT or on the real world. */
  private static final Set<String> VARYING =
      Set.of(
          "EndlessRecursion",
          "CatchesAStackOverflow",
          "LeavesThingsBehind",
          "LeavesAllOpen",
          "HikariWithH2",
          "ChildProcess",
          "FeedsAChild");

  private static String classPath;

  @BeforeAll
  static void compile() {
    Shell shell = Shell.on(Jdk.BUILDING);
    List<Path> generated =
        IntStream.range(0, GENERATED)
            .mapToObj(
                i -> shell.write("Generated" + i + ".java", Generator.program("Generated" + i, i)))
            .toList();
    Stream<Path> ours = Stream.of(Shell.JAR, Shell.TESTS, Programs.compile(generated, ""));
    classPath =
        Stream.concat(ours, Arrays.stream(FOLDERS).map(Programs::classes))
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
  }

  /**
   * Left out are those that take long, whose end depends on the JIT, or that touch the real world.
   */
  private static boolean isComparable(Known program) {
    return program.needsOnlyJava17()
        && !program.has("runs")
        && !program.has("jvm")
        && !program.get("expect").equals("livelock")
        && !program.name().equals("EndlessRecursion")
        && !program.name().equals("WaitsThatEnd");
  }

  private static List<String> digests(Jdk jdk, String options, String order, String... flags) {
    List<String> programs = new ArrayList<>();
    PROGRAMS.stream()
        .filter(RepeatabilityIT::isComparable)
        .forEach(
            program ->
                programs.addAll(
                    List.of(
                        program.name(),
                        (program.folder().equals("inside") ? "jdk=open,points=all," : "")
                            + program.options())));
    IntStream.range(0, GENERATED)
        .forEach(i -> programs.addAll(List.of("Generated" + i, i % 2 == 0 ? "spurious" : "")));
    Result result =
        Shell.on(jdk)
            .java(
                List.of(flags),
                "-javaagent:" + Shell.JAR + "=tests",
                "-cp",
                classPath,
                Digests.class.getName(),
                options,
                order,
                SEEDS,
                programs)
            .expect(0);
    List<String> lines = result.out().lines().sorted().toList();
    assertEquals(SEEDS * programs.size() / 2, lines.size(), result::out);
    return lines;
  }

  private static void assertSameRuns(List<String> expected, List<String> actual) {
    assertEquals(
        List.of(),
        IntStream.range(0, expected.size())
            .filter(i -> !expected.get(i).equals(actual.get(i)))
            .mapToObj(i -> expected.get(i) + " became " + actual.get(i))
            .toList());
  }

  @Tag("ci")
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void seedsRepeat(Jdk jdk) {
    List<String> reference = digests(jdk, "engine=threads,isolation=loader", "up");
    // The optimizing compiler doubles the cost, so only the newest JDK has it, on both engines.
    String compiler = "-XX:TieredStopAtLevel=" + (jdk.equals(Jdk.fastest()) ? 4 : 1);
    assertSameRuns(reference, digests(jdk, "engine=threads", "down", compiler));
    if (jdk.feature() >= 21) {
      assertSameRuns(reference, digests(jdk, "engine=fibers", "up", compiler));
    }
    for (String line : reference) {
      String[] words = line.split(" ", -1);
      List<String> expected =
          PROGRAMS.stream()
              .filter(program -> program.name().equals(words[0]))
              .map(program -> program.words("expect"))
              .findFirst()
              .orElse(List.of(words[2]));
      assertNotEquals("inconclusive", words[2], line);
      assertTrue(words[2].equals("pass") || expected.contains(words[2]), line);
    }
    assertTrue(
        reference.stream()
                .filter(line -> line.startsWith("Generated"))
                .map(line -> line.split(" ", -1)[3])
                .distinct()
                .count()
            > GENERATED * SEEDS / 2,
        "seeds should differ");
  }

  /** The known answers that can share a JVM, by their class path. */
  static Stream<List<Known>> knownAnswers() {
    return Known.all().stream()
        .filter(
            program ->
                !program.has("jvm")
                    && program.release() <= Jdk.fastest().feature()
                    && !VARYING.contains(program.name()))
        .collect(
            Collectors.groupingBy(
                program -> program.needsOnlyJava17() ? program.folder() : program.toString(),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .stream();
  }

  @Tag("ci")
  @ParameterizedTest
  @MethodSource("knownAnswers")
  void restoredInitializersGiveTheRunsOfRepeatedOnes(List<Known> programs) {
    List<String> arguments = new ArrayList<>();
    for (Known program : programs) {
      for (String way : List.of("repeat", "restore")) {
        arguments.addAll(List.of(program.name(), "initializers=" + way + "," + program.options()));
      }
    }
    String path =
        String.join(
            File.pathSeparator,
            Shell.JAR.toString(),
            Shell.TESTS.toString(),
            programs.get(0).command("needs").get(1));
    List<String> lines =
        Shell.on(Jdk.fastest())
            .java(
                "-XX:TieredStopAtLevel=1",
                "-javaagent:" + Shell.JAR + "=tests",
                "-cp",
                path,
                Digests.class.getName(),
                "steps=50000",
                "up",
                SEEDS,
                arguments)
            .expect(0)
            .out()
            .lines()
            .toList();
    assertEquals(SEEDS * arguments.size() / 2, lines.size(), lines::toString);
    for (int i = 0; i < lines.size(); i += 2 * SEEDS) {
      List<String> repeated = new ArrayList<>(lines.subList(i, i + SEEDS));
      List<String> restored = new ArrayList<>(lines.subList(i + SEEDS, i + 2 * SEEDS));
      for (int seed = 0; seed < SEEDS; seed++) {
        // Whether something outside comes into a run may differ too.
        if (!hasSteps(repeated.get(seed)) || !hasSteps(restored.get(seed))) {
          repeated.set(seed, withoutSteps(repeated.get(seed)));
          restored.set(seed, withoutSteps(restored.get(seed)));
        }
      }
      assertSameRuns(repeated, restored);
    }
  }

  private static boolean hasSteps(String line) {
    return !line.equals(withoutSteps(line));
  }

  private static String withoutSteps(String line) {
    return line.replaceFirst("^((\\S+ ){3})\\S+", "$1" + 0);
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#oldestAndNewest")
  void aPureInitializerIsRestoredUnlessTheOptionSaysOtherwise(Jdk jdk) {
    Shell shell = Shell.on(jdk);
    List<String> program = Programs.named("restored/ShowsRestoring");
    String search = "run --seed 1 --runs 30 --outcomes --engine threads";
    // Nothing is restored in a shared JVM that has loaded a class with a finalizer.
    assertEquals(
        Set.of("executed", "restored"),
        shell.launcher(search, program).expect(0).outcomes().keySet());
    assertEquals(
        Set.of("executed"),
        shell.search(search + " --initializers repeat", program).expect(0).outcomes().keySet());
  }

  @ParameterizedTest
  @ValueSource(strings = {"fresh/InitOrder", "fresh/SerialForm"})
  void everyRunPrintsWhatAPlainJvmDoes(String program) {
    for (Jdk jdk : Jdk.all()) {
      Shell shell = Shell.on(jdk);
      String plain = shell.java("-ea", Programs.named(program)).expect(0).out();
      assertEquals(
          Set.of(plain),
          shell
              .search("run --runs 5 --outcomes", Programs.named(program))
              .expect(0)
              .outcomes()
              .keySet());
    }
  }
}
