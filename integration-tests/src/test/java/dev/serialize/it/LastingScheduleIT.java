package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stored schedule after the program has been edited, and on another JDK. */
class LastingScheduleIT {
  private static final String PROGRAM =
      """
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;

      public class Seats {
        static final AtomicInteger free = new AtomicInteger(1);

        static void book() {
          // before
          if (free.get() > 0) free.decrementAndGet();
        }

        public static void main(String[] args) {
          ExecutorService pool = Executors.newFixedThreadPool(2);
          CompletableFuture.allOf(
              CompletableFuture.runAsync(() -> book(), pool),
              CompletableFuture.runAsync(() -> book(), pool).thenRunAsync(() -> {}, pool)).join();
          pool.shutdown();
          assert free.get() == 0;
        }
      }
      """;

  private final Shell shell = Shell.on(Jdk.fastest());

  private List<String> compile(String source) {
    return List.of(
        "-cp",
        Programs.compile(List.of(shell.write("Seats.java", source)), "").toString(),
        "Seats");
  }

  private Path find(Shell on, String options) {
    return on.folder()
        .resolve(
            on.search("run --seed 1 " + options, compile(PROGRAM)).expect(1).failure("schedule"));
  }

  @Test
  void fitsAfterLinesAndLambdasHaveMoved() {
    Path schedule = find(shell, "");
    String edited =
        "// A comment.\n"
            + PROGRAM
                .replace("// before", "// Two\n// lines.")
                .replace(
                    "ExecutorService pool =",
                    "Runnable unused = () -> {};\nExecutorService pool =");

    Result result = shell.agent("replay=" + schedule, compile(edited)).expect(1);

    result.says("Cause: check, then act in Seats.book", "its lines may have moved");
  }

  @Tag("ci")
  @Test
  void isSearchedAroundAfterAnotherEdit() {
    Path schedule = find(shell, "");
    List<String> edited = compile(PROGRAM.replace("free.decrementAndGet()", "free.addAndGet(-1)"));

    shell.launcher("replay --exact " + schedule, edited).expect(3);
    Result near = shell.launcher("replay " + schedule, edited).expect(1);

    near.says("searching near the schedule", "near it found the same");
    shell.agent("replay=" + near.failure("schedule"), edited).expect(1);
  }

  @Test
  void saysSoAfterARealFix() {
    Path schedule = find(shell, "");
    List<String> fixed =
        compile(PROGRAM.replace("static void book", "static synchronized void book"));

    Result result = shell.launcher("replay --runs 300 " + schedule, fixed).expect(0);

    result.says("pass: no longer fails, in 300 runs near this schedule");
    assertEquals(300, result.runs());
    assertFalse(result.err().contains("inconclusive"), result::err);
  }

  @Tag("ci")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          static int seats = 1;                           | if (seats > 0) { seats--; free.decrementAndGet(); }
          static final java.util.Set<Integer> sold = new java.util.HashSet<>(); | if (sold.add(1)) free.decrementAndGet();
          """)
  void isNotFooledByAnEditThatOnlyMovesTheBug(String field, String booking) {
    Path schedule = find(shell, "--points sync");
    List<String> edited =
        compile(
            PROGRAM
                .replace("static void book", field + " static void book")
                .replace("if (free.get() > 0) free.decrementAndGet();", booking));

    Result near = shell.launcher("replay " + schedule, edited).expect(1);

    shell.agent("replay=" + near.failure("schedule"), edited).expect(1);
  }

  @Tag("ci")
  @Test
  void ofVersionOneIsSearchedAroundWhenItsLinesHaveMoved() {
    Path schedule = Golden.schedule("lock-order");
    String moved =
        "\n\n"
            + Shell.on(Jdk.BUILDING).read(Programs.SOURCES.resolve("reports/Bank.java").toString());
    List<String> bank =
        List.of(
            "-cp",
            Programs.compile(List.of(shell.write("Bank.java", moved)), "").toString(),
            "Bank");

    shell.launcher("replay --exact " + schedule, bank).expect(3);
    Result result = shell.launcher("replay " + schedule, bank).expect(1);

    assertTrue(shell.read(schedule.toString()).startsWith("serialize schedule 1\n"));
    assertEquals("deadlock", result.failure("kind"));
    result.says("near it found the same");
  }

  @Tag("ci")
  @ParameterizedTest
  @CsvSource({"true, closed", "false, closed", "true, open", "false, open"})
  void replaysOnAnotherJdk(boolean upwards, String jdk) {
    Jdk oldest = Jdk.all().get(0);
    assumeTrue(!oldest.equals(Jdk.fastest()), "needs two JDKs");
    Path schedule = find(Shell.on(upwards ? oldest : Jdk.fastest()), "--jdk " + jdk);

    Result result =
        Shell.on(upwards ? Jdk.fastest() : oldest)
            .launcher("replay " + schedule, compile(PROGRAM))
            .expect(1);

    assertFalse(result.err().contains("searching near"), result::err);
  }
}
