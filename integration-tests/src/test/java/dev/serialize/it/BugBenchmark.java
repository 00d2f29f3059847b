package dev.serialize.it;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** How many runs each strategy needs to find each of a set of bugs. */
final class BugBenchmark {
  private static final List<String> STRATEGIES = List.of("random", "pct", "pos");
  private static final List<String> OTHERS =
      List.of(
          "LockOrder",
          "LostUpdate",
          "LostNotify",
          "IfInsteadOfWhile",
          "NotifyWakesTheWrongOne",
          "MapCheckThenAct",
          "MixedLockCycle",
          "LazySingleton",
          "LongStall",
          "OneInACrowd");

  private static final int RUNS = 50_000;
  private static final int SEARCHES = 21;

  /** The first seeds of two searches are so far apart. */
  private static final long APART = 1_000_003;

  private static final int FRAY_RUNS = 1000;
  private static final int FRAY_SECONDS = 15;
  private static final int FRAY_TRIALS = 3;

  private BugBenchmark() {}

  private static List<Known> bugs() {
    return Known.in("bugs", "core", "jdk", "state", "search").stream()
        .filter(bug -> bug.folder().equals("bugs") || OTHERS.contains(bug.name()))
        .toList();
  }

  /** Returns whether no bug needs more than twice as many runs as with blind seeds alone. */
  static boolean guided() throws IOException {
    Shell shell = Shell.on(Jdk.modern());
    Benchmark.row("median runs to the first failure", "`auto`", "`guide=false`");
    Map<String, List<String>> commands = new LinkedHashMap<>();
    bugs().forEach(bug -> commands.put(bug.name(), bug.command("needs")));
    for (Known bug : Known.in("published")) {
      String jars =
          String.join(File.pathSeparator, Artifacts.fetch(bug.get("needs").split(" ", -1)));
      String classes = Programs.compile(List.of(bug.source()), jars) + File.pathSeparator + jars;
      commands.put(bug.name(), List.of("-cp", classes, bug.name()));
    }
    boolean holds = true;
    for (Map.Entry<String, List<String>> bug : commands.entrySet()) {
      long guided = searched(shell, bug.getValue(), "");
      long blind = searched(shell, bug.getValue(), " --guide false");
      Benchmark.row(bug.getKey(), shown(guided), shown(blind));
      holds &= guided <= 2 * blind;
    }
    for (String filler : List.of("200", "20000")) {
      List<String> command = Programs.named("guided/CloseStrandsARequest", filler);
      Benchmark.row("CloseStrandsARequest " + filler, shown(searched(shell, command, "")), "");
    }
    return holds;
  }

  static void strategies() {
    Shell shell = Shell.on(Jdk.modern());
    Benchmark.row("median runs to the first failure", String.join(" | ", STRATEGIES));
    for (Known bug : bugs()) {
      Benchmark.row(
          bug.name(),
          STRATEGIES.stream()
              .map(strategy -> median(shell, bug.command("needs"), strategy))
              .collect(Collectors.joining(" | ")));
    }
  }

  private static String shown(long runs) {
    return runs > RUNS ? "none" : String.format(Locale.ROOT, "%,d", runs);
  }

  /** The median of whole searches, since the seeds of a guided one are no independent draws. */
  private static long searched(Shell shell, List<String> command, String options) {
    return LongStream.range(0, SEARCHES)
        .mapToObj(
            trial ->
                shell.search(
                    "run --shrink 0 --races off --runs "
                        + RUNS
                        + " --seed "
                        + (1 + trial * APART)
                        + options,
                    command))
        .mapToLong(result -> result.status() == 1 ? result.runs() : RUNS + 1)
        .sorted()
        .toArray()[SEARCHES / 2];
  }

  static void fray() throws IOException {
    Shell shell = Shell.on(Jdk.modern());
    Benchmark.row("median runs to the first failure", "Fray pos");
    for (Known bug : bugs()) {
      Benchmark.row(bug.name(), frayMedian(shell, bug));
    }
  }

  /** The median that independent draws would have, from the share of the seeds that fail. */
  private static String median(Shell shell, List<String> command, String strategy) {
    Result result =
        shell.launcher(
            "run --seed 1 --jobs 1 --keep-going --shrink 0 --time 4s --runs "
                + RUNS
                + " --strategy "
                + strategy,
            command);
    long failures = 0;
    for (JsonElement failure :
        result.status() == 1 ? result.summary().getAsJsonArray("failures") : new JsonArray()) {
      failures += failure.getAsJsonObject().get("count").getAsLong();
    }
    return failures == 0
        ? "none in " + result.runs()
        : String.valueOf(
            Math.max(
                1,
                (long)
                    Math.ceil(
                        Math.log(0.5) / Math.log1p((double) -failures / (double) result.runs()))));
  }

  private static String frayMedian(Shell shell, Known bug) throws IOException {
    List<Integer> trials = new ArrayList<>();
    int tried = 0;
    // Once most trials have found nothing, so has the median.
    while (trials.size() < FRAY_TRIALS
        && Collections.frequency(trials, Integer.MAX_VALUE) <= FRAY_TRIALS / 2) {
      Result result =
          shell.execute(
              "",
              Peers.fray(
                  bug.toString(),
                  "--scheduler",
                  "pos",
                  "--iter",
                  String.valueOf(FRAY_RUNS),
                  "--timeout",
                  String.valueOf(FRAY_SECONDS),
                  "-m"));
      tried +=
          Pattern.compile("Iterations: (\\d+)")
              .matcher(result.out())
              .results()
              .mapToInt(count -> Integer.parseInt(count.group(1)))
              .max()
              .orElse(0);
      Matcher found = Pattern.compile("Error found at iter: (\\d+)").matcher(result.out());
      trials.add(found.find() ? Integer.parseInt(found.group(1)) + 1 : Integer.MAX_VALUE);
    }
    Collections.sort(trials);
    int median = trials.get(Math.min(FRAY_TRIALS / 2, trials.size() - 1));
    return median == Integer.MAX_VALUE
        ? "none in " + tried / trials.size()
        : String.valueOf(median);
  }
}
