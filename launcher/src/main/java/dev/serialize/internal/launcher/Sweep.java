package dev.serialize.internal.launcher;

import dev.serialize.internal.bytecode.PublicClasses;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.subject.SubjectText;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** Checks each class of a package for thread safety, and prints one table. */
final class Sweep {
  private static final long NANOS_A_CLASS = TimeUnit.SECONDS.toNanos(10);

  /** A JVM needs about so long to start, and a search as long again to mean anything. */
  private static final long START_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Invocation invocation;
  private final UserClassPath classPath;
  private final Options options;
  private final List<String> classes;
  private final int jobs;
  private final long start = System.nanoTime();
  private final AtomicInteger begun = new AtomicInteger();

  Sweep(Invocation invocation, UserClassPath classPath) throws IOException {
    this.invocation = invocation;
    this.classPath = classPath;
    options = invocation.options();
    String pattern = invocation.operands().get(0);
    classes = PublicClasses.matching(pattern, classPath);
    if (classes.isEmpty()) {
      throw new UsageException(
          "no public class on the class path that can be made matches " + Text.plain(pattern));
    }
    jobs =
        options.has(Option.JOBS)
            ? (int) options.number(Option.JOBS)
            : Runtime.getRuntime().availableProcessors();
    TextFiles.checkWritable(options.path(Option.OUT), true);
  }

  Verdict conduct() throws InterruptedException {
    Console.say("checking " + Text.count(classes.size(), "class").replace("classs", "classes"));
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(jobs, classes.size()));
    List<ConfinedCheck> checks = new ArrayList<>();
    try {
      for (Future<ConfinedCheck> check :
          classes.stream().map(name -> pool.submit(() -> check(name))).toList()) {
        checks.add(check.get());
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof UsageException usage
          ? usage
          : new IllegalStateException(e.getCause());
    } finally {
      pool.shutdownNow();
    }
    return conclude(checks);
  }

  /** Each class gets an equal share of the time that is left. */
  private ConfinedCheck check(String name) throws IOException, InterruptedException {
    int left = classes.size() - begun.getAndIncrement();
    Console.progress(classes.size() - left + " of " + classes.size() + " begun");
    long nanos = NANOS_A_CLASS;
    if (options.has(Option.TIME)) {
      long rest = options.nanos(Option.TIME) - (System.nanoTime() - start);
      if (rest < START_NANOS) {
        return ConfinedCheck.inconclusive(name, Summary.TIME_UP + " before its turn");
      }
      nanos = Math.max(START_NANOS, rest / ((left + jobs - 1) / jobs) - START_NANOS);
    }
    ConfinedCheck check =
        ConfinedCheck.of(
            name,
            classPath,
            options.without(Option.JOBS),
            invocation.own().getOrDefault(ThreadSafeCommand.SKIP, ""),
            nanos);
    if (check.is(Verdict.FAIL)) {
      TextFiles.write(report(check), check.output());
    }
    return check;
  }

  private Path report(ConfinedCheck check) {
    return options
        .path(Option.OUT)
        .resolve(SubjectText.stem(check.className()) + "-threadsafe.txt");
  }

  private Verdict conclude(List<ConfinedCheck> checks) {
    List<String> ranks =
        List.of(
            Verdict.FAIL.label(),
            Verdict.INCONCLUSIVE.label(),
            Verdict.PASS.label(),
            ConfinedCheck.SKIPPED);
    checks.sort(Comparator.comparingInt(check -> ranks.indexOf(check.verdict())));
    String prefix = invocation.operands().get(0).replaceFirst("[^.*]*\\*.*", "");
    int width =
        Math.max(
            "class".length(),
            classes.stream().mapToInt(String::length).max().orElse(0) - prefix.length());
    String format = "%-" + width + "s  %-12s  %9s  %9s  %s";
    Console.print(
        String.format(Locale.ROOT, format, "class", "verdict", "scenarios", "runs", "")
            .stripTrailing());
    Summary summary = new Summary(new Tally());
    for (ConfinedCheck check : checks) {
      summary.tally.runs += check.number("runs");
      Console.print(
          Text.plain(
              String.format(
                  Locale.ROOT,
                  format,
                  check.className().substring(prefix.length()),
                  check.verdict(),
                  String.format(Locale.ROOT, "%,d", check.number("scenarios")),
                  String.format(Locale.ROOT, "%,d", check.number("runs")),
                  Text.shorten(check.remark(), 160))));
      if (check.is(Verdict.FAIL)) {
        summary.tally.add(finding(check));
      } else if (check.is(Verdict.INCONCLUSIVE)) {
        summary.cutShort = "some classes have no verdict";
      }
    }
    if (checks.stream().allMatch(check -> check.verdict().equals(ConfinedCheck.SKIPPED))) {
      summary.cutShort = "every class was skipped";
    }
    summary.seconds = (System.nanoTime() - start) / 1e9;
    Verdict verdict = summary.verdict();
    if (verdict == Verdict.FAIL) {
      Console.print(
          "\nEach failure has its report and schedule in "
              + Text.plain(options.text(Option.OUT))
              + ". A class that was never meant\nfor several threads fails too.");
    }
    Console.say(
        verdict.label()
            + ": "
            + ranks.stream()
                .map(
                    rank ->
                        checks.stream().filter(check -> check.verdict().equals(rank)).count()
                            + " "
                            + rank)
                .collect(Collectors.joining(", "))
            + String.format(Locale.ROOT, ", in %.1f s", summary.seconds));
    new JsonFields()
        .with("classes", checks.stream().map(Sweep::json).toList())
        .write(options, summary);
    return verdict;
  }

  private static Finding finding(ConfinedCheck check) {
    Finding finding = new Finding();
    finding.kind = check.failure("kind");
    finding.message = check.className() + ": " + check.failure("message");
    finding.signature = check.className();
    finding.schedule = check.failure("schedule");
    finding.report = check.failure("report");
    return finding;
  }

  private static JsonFields json(ConfinedCheck check) {
    return new JsonFields()
        .with("class", check.className())
        .with("verdict", check.verdict())
        .with("remark", check.remark())
        .with("scenarios", check.number("scenarios"))
        .with("runs", check.number("runs"))
        .with("noEffect", check.list("noEffect"));
  }
}
