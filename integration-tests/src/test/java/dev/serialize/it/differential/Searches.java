package dev.serialize.it.differential;

import dev.serialize.api.Body;
import dev.serialize.api.Result;
import dev.serialize.api.Serialize;
import dev.serialize.it.differential.Statement.Action;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/**
 * A main class that explores and samples programs under the agent, and prints their outcomes.
 * Arguments: the file with the plain JVM's outcomes, and the seeds.
 */
public final class Searches {
  private static final String OPTIONS =
      "keep-going,shrink=0,ignore=" + Printer.class.getName() + ",";
  private static final String EXPLORE = "strategy=reach,runs=3000";

  /** Sampling stops at the first of these that has shown all; the last is the default of run. */
  private static final List<Integer> RUNS = List.of(100, 400, 2000, 10_000);

  /**
   * After so long the remaining seeds are left to another JVM, so that none meets its time limit.
   */
  private static final long NANOS = TimeUnit.SECONDS.toNanos(60);

  private final Program program;

  private Searches(Program program) {
    this.program = program;
  }

  public static void main(String[] arguments) throws IOException {
    Evidence evidence = new Evidence();
    evidence.read(Files.readString(Path.of(arguments[0])));
    long start = System.nanoTime();
    for (String word : Arrays.asList(arguments).subList(1, arguments.length)) {
      long seed = Long.parseLong(word);
      new Searches(Program.of(seed, Runtime.version().feature()))
          .lookFor(evidence.get(seed, Evidence.PLAIN));
      if (System.nanoTime() - start > NANOS) {
        break;
      }
    }
  }

  private void lookFor(Set<String> plain) {
    long start = System.nanoTime();
    Set<String> wanted = new TreeSet<>(plain);
    if (!search(Evidence.EXPLORE, EXPLORE).containsAll(plain) && mayWakeSpuriously()) {
      search(Evidence.SPURIOUS, EXPLORE + ",spurious");
    }
    int done = 0;
    for (int runs : RUNS) {
      wanted.removeAll(search(Evidence.RUN, "seed=" + (done + 1) + ",runs=" + (runs - done)));
      done = runs;
      if (wanted.isEmpty()) {
        break;
      }
    }
    print(Evidence.SEARCHED, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) + " ms");
  }

  private boolean mayWakeSpuriously() {
    return program.has(Action.WAIT, Action.PARK, Action.PARK_UNTIL);
  }

  private Set<String> search(String kind, String options) {
    Result result =
        Serialize.with(
                OPTIONS + (program.theme() == Program.Theme.MEMORY ? "memory=weak," : "") + options)
            .run(new Play(program.name()));
    Set<String> outcomes = new TreeSet<>();
    result.outcomes().keySet().forEach(output -> outcomes.add(Outcome.of(output.lines())));
    outcomes.forEach(outcome -> print(kind, outcome));
    if (kind.equals(Evidence.EXPLORE) && result.complete()) {
      print(Evidence.COMPLETE, result.runs() + " runs");
    }
    // The programs catch all that they expect, so to hang is their only way to fail.
    boolean fits =
        result
            .failure()
            .map(failure -> Set.of("deadlock", "dormancy").contains(failure.kind()))
            .orElse(true);
    if (!fits || result.failure().isPresent() != outcomes.stream().anyMatch(Outcome::hangs)) {
      print(Evidence.TROUBLE, kind + " says " + result.toString().lines().findFirst().orElse(""));
    }
    return outcomes;
  }

  private void print(String kind, String text) {
    System.out.println(Evidence.line(program.seed(), kind, text));
  }

  private record Play(String name) implements Body {
    @Override
    public void run() throws ReflectiveOperationException {
      Printer printer = new Printer();
      Class.forName(name)
          .getMethod("play", BiConsumer.class, Runnable.class)
          .invoke(null, printer, printer);
    }
  }
}
