package dev.serialize.it;

import dev.serialize.it.differential.Comparison;
import dev.serialize.it.differential.Comparison.Mismatch;
import dev.serialize.it.differential.Evidence;
import dev.serialize.it.differential.Program;
import dev.serialize.it.differential.Searches;
import dev.serialize.it.differential.Stress;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * Runs generated programs on a plain JVM and under Serialize, and compares their outcomes. The
 * environment can name another jar in {@code DIFFERENTIAL_JAR}, and for the benchmark a release in
 * {@code DIFFERENTIAL_JDK} and a first seed in {@code DIFFERENTIAL_SEED}.
 */
final class Differential {
  private static final Path JAR =
      Path.of(setting("DIFFERENTIAL_JAR", Shell.JAR.toString())).toAbsolutePath();
  private static final Path TESTS = Shell.ROOT.resolve("integration-tests/target/test-classes");

  /** Programs for each JVM. The threads of the trials that hang add up in it. */
  private static final int BATCH = 120;

  private static final int TRIALS = 40;

  /** The JVMs are too short-lived to repay the optimizing compiler or a concurrent collector. */
  private static final List<String> QUICK = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  /** A virtual thread that hangs while it is pinned keeps its carrier. */
  private static final List<String> STRESS =
      List.of(
          "-Djdk.virtualThreadScheduler.parallelism=1000",
          "--add-opens=java.base/java.lang=ALL-UNNAMED");

  private Differential() {}

  private static String setting(String name, String fallback) {
    return System.getenv().getOrDefault(name, fallback);
  }

  /** Tries each program so many times on the plain JVM. */
  static List<Comparison> compare(Jdk jdk, List<Long> seeds, int trials) {
    Shell shell = Shell.on(jdk);
    List<Program> programs = seeds.stream().map(seed -> Program.of(seed, jdk.feature())).toList();
    List<Path> sources =
        programs.stream().map(each -> shell.write(each.name() + ".java", each.source())).toList();
    List<String> quick = QUICK.stream().map(flag -> "-J" + flag).toList();
    shell.execute("", jdk.tool("javac"), quick, "-proc:none", "-d", "classes", sources).expect(0);

    Evidence evidence = new Evidence();
    String plain =
        shell
            .java(QUICK, STRESS, "-cp", TESTS, Stress.class.getName(), "classes", trials, seeds)
            .expect(0)
            .out();
    evidence.read(plain);
    search(shell, shell.write("plain.txt", plain), seeds, evidence);
    return programs.stream().map(program -> new Comparison(program, evidence)).toList();
  }

  /** A program that ends its JVM is reported, and the rest get another. */
  private static void search(Shell shell, Path plain, List<Long> seeds, Evidence evidence) {
    String path = String.join(File.pathSeparator, JAR.toString(), TESTS.toString(), "classes");
    String agent = "-javaagent:" + JAR + "=tests";
    for (List<Long> left = seeds; !left.isEmpty(); ) {
      String trouble = "";
      try {
        shell.java(QUICK, agent, "-cp", path, Searches.class.getName(), plain, left).expect(0);
      } catch (AssertionError e) {
        trouble =
            "the JVM failed or ran out of time, in "
                + shell.folder()
                + ": "
                + shell.read("err.log");
      }
      evidence.read(shell.read("out.log"));
      left = left.stream().filter(seed -> !evidence.isSearched(seed)).toList();
      if (!trouble.isEmpty() && !left.isEmpty()) {
        evidence.giveUp(left.get(0), trouble);
        left = left.subList(1, left.size());
      }
    }
  }

  /** Prints each mismatch and a table of counts. Returns whether there was no mismatch. */
  static boolean benchmark(int count) {
    String release = setting("DIFFERENTIAL_JDK", String.valueOf(Jdk.fastest().feature()));
    Jdk jdk =
        Jdk.all().stream()
            .filter(each -> release.equals(String.valueOf(each.feature())))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException("no JDK " + release));
    long first = Long.parseLong(setting("DIFFERENTIAL_SEED", "1"));
    long start = System.nanoTime();
    Map<String, Integer> counts = new LinkedHashMap<>();
    boolean agreed = true;
    for (int done = 0; done < count; done += BATCH) {
      List<Long> seeds =
          LongStream.range(first + done, first + Math.min(count, done + BATCH)).boxed().toList();
      for (Comparison comparison : compare(jdk, seeds, TRIALS)) {
        add(counts, comparison);
        agreed &= comparison.mismatches().isEmpty();
        if (!comparison.mismatches().isEmpty() || comparison.wokeSpuriously()) {
          System.out.println(comparison);
        }
      }
    }
    Benchmark.row("differential test", jdk);
    counts.forEach(Benchmark::row);
    Benchmark.row("seconds", (System.nanoTime() - start) / 1e9);
    return agreed;
  }

  private static void add(Map<String, Integer> counts, Comparison comparison) {
    counts.merge("programs", 1, Integer::sum);
    counts.merge("outcomes on the plain JVM", comparison.plainOutcomes(), Integer::sum);
    count(counts, "programs that the reference covers", comparison.hasReference());
    count(counts, "programs whose explore is not complete", !comparison.isComplete());
    count(counts, "programs with an outcome that needs `spurious`", comparison.wokeSpuriously());
    for (Mismatch mismatch : Mismatch.values()) {
      count(counts, mismatch.words, comparison.mismatches().contains(mismatch));
    }
  }

  private static void count(Map<String, Integer> counts, String row, boolean holds) {
    counts.merge(row, holds ? 1 : 0, Integer::sum);
  }
}
