package dev.serialize.internal.junit;

import dev.serialize.internal.build.SuiteOptions;
import dev.serialize.internal.model.Limit;
import dev.serialize.internal.options.Durations;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The real time for all the tests of a JVM, which is shared among those that have threads. */
final class Budget {
  static final String PROPERTY = SuiteOptions.BUDGET;

  /** The names by which Surefire knows a test class. */
  private static final Pattern TEST_CLASS =
      Pattern.compile("(Test\\w*|\\w*(Test|Tests|TestCase))\\.class");

  /**
   * A first run also loads the classes, so it may have this long even if many tests are to come.
   */
  private static final long FIRST_RUN_NANOS = TimeUnit.SECONDS.toNanos(20);

  /** After its share, a test may have at least this long to finish a run or explain a failure. */
  private static final long OVERTIME_NANOS = TimeUnit.SECONDS.toNanos(15);

  private static final long LEAST_FOR_FAILURE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final long LEAST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** In less, hardly any test has made enough runs to be settled. */
  private static final long LEAST_PROBE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** For the summary and the JVM's exit, a fiftieth of the budget is kept back. */
  private static final int RESERVE = 50;

  private volatile Limit time;

  /** What the tests that were handed over share. It leaves time for a failure that comes late. */
  private volatile Limit own;

  /** A first run that is cut short after so long may hang. One that had less only came too late. */
  final long fairNanos;

  private final int jobs;

  /** The latest share that each job has had, by its thread. */
  private final Map<Thread, Limit> shares = new HashMap<>();

  /** What only the retries may use. */
  private long reserved;

  /** How many tests are still to have a share. */
  private int takers;

  /** What each test gets for its short search; -1 until the first one asks. */
  private long probeNanos = -1;

  /** The most that one test gets. */
  private final long mostNanos;

  /**
   * Takes the property's value, and the tests that the launcher has handed over this time. Null if
   * there is no budget, or a bad one, for which each test fails.
   */
  static @Nullable Budget of(String duration, List<TestCase> tests, int jobs) {
    boolean isDefault = duration.isEmpty() && Suite.OPTIONS.needsBudget();
    String most =
        System.getProperty(SuiteOptions.SHARE, isDefault ? SuiteOptions.DEFAULT_SHARE : "");
    try {
      return duration.isEmpty() && !isDefault
          ? null
          : new Budget(isDefault ? SuiteOptions.DEFAULT_BUDGET : duration, most, tests, jobs);
    } catch (UsageException e) {
      return null;
    }
  }

  private Budget(String duration, String most, List<TestCase> tests, int jobs) {
    this.jobs = jobs;
    mostNanos = most.isEmpty() ? Long.MAX_VALUE : Durations.parse(most, SuiteOptions.SHARE);
    long whole = Durations.parse(duration, PROPERTY) / RESERVE * (RESERVE - 1);
    long left = whole - (System.nanoTime() - SerializeEngine.BEGUN);
    fairNanos = Math.min(FIRST_RUN_NANOS / 2, whole / 5);
    long classes = 1;
    if (Build.isSurefire()
        && Suite.plugin().isEmpty()
        && System.getProperty("test") == null
        && tests.stream().map(test -> test.classes.get(0)).distinct().count() == 1) {
      left = whole - Build.summary().age().toNanos();
      classes = 1 + classesToCome(tests.get(0));
    }
    time = Limit.ofTime(left);
    own = Limit.ofTime(left / classes - Math.min(left / classes / 10, OVERTIME_NANOS));
  }

  static void check(String duration) {
    Durations.parse(duration.isEmpty() ? "0" : duration, PROPERTY);
  }

  synchronized void addTaker() {
    takers++;
  }

  synchronized void removeTaker() {
    takers--;
  }

  /**
   * For the short search that tells whether a test needs its share. Null if no other test would
   * gain, or if a test whose first run took so long could not tell in that time.
   */
  synchronized @Nullable Allowance forProbe(long firstRunNanos) {
    if (probeNanos < 0) {
      double each =
          (double) Math.min(own.nanosLeft(), nanosLeft())
              * Math.min(jobs, takers)
              / Math.max(1, takers);
      probeNanos =
          takers <= jobs ? 0 : (long) (TestSearch.PROBE_SHARE * Math.min(each, (double) mostNanos));
    }
    if (probeNanos < LEAST_PROBE_NANOS || probeNanos < 2 * firstRunNanos) {
      return null;
    }
    long overtime =
        Math.min((nanosLeft() - probeNanos) / 2, Math.max(OVERTIME_NANOS, 16 * probeNanos));
    return new Allowance(Limit.ofTime(probeNanos), Limit.ofTime(probeNanos + overtime));
  }

  /** The share of the next test. What one leaves unused goes to the others. */
  synchronized Allowance share() {
    shares.remove(Thread.currentThread());
    long left = Math.max(0, Math.min(own.nanosLeft(), nanosLeft()));
    double free = (double) jobs * (double) left;
    for (Limit running : shares.values()) {
      free -= (double) Math.max(0, running.nanosLeft());
    }
    long share =
        Math.min(Math.min(left, mostNanos), (long) Math.max(0, free / Math.max(1, takers--)));
    shares.put(Thread.currentThread(), Limit.ofTime(share));
    long rest = nanosLeft() - share;
    long overtime = Math.min(takers > 0 ? rest / 2 : rest, Math.max(OVERTIME_NANOS, 4 * share));
    return new Allowance(Limit.ofTime(share), Limit.ofTime(share + overtime));
  }

  /** For one run, before the shares are known. One that hangs must leave time for the others. */
  Allowance first(boolean isLast) {
    long left = nanosLeft();
    Limit end =
        Limit.ofTime(isLast ? left : Math.max(left / 4, Math.min(FIRST_RUN_NANOS, 2 * left / 3)));
    return new Allowance(end, end);
  }

  /**
   * For a test whose first run has failed after so long: time for some more runs, or several
   * shares.
   *
   * @param toCome how many tests have not had their first run
   */
  synchronized Allowance forFailure(long nanos, int toCome) {
    long left = nanosLeft();
    long others = Math.max(0, toCome) + (long) takers;
    long wanted = Math.max(LEAST_FOR_FAILURE_NANOS + 8 * nanos, left / (1 + others / (4L * jobs)));
    Limit end =
        Limit.ofTime(
            others == 0
                ? left
                : Math.min(wanted, Math.max(left / 4, Math.min(left / 2, OVERTIME_NANOS))));
    return new Allowance(end.share(0.5), end);
  }

  /** Keeps time for a failure to be tried alone, up to a quarter of what is left. */
  synchronized void reserveForRetry(long firstRunNanos) {
    if (jobs > 1) {
      long wanted = reserved + LEAST_RETRY_NANOS + 2 * firstRunNanos;
      reserved = Math.max(reserved, Math.min(wanted, time.nanosLeft() / 4));
    }
  }

  private synchronized long nanosLeft() {
    return time.nanosLeft() - reserved;
  }

  /** For one of so many failures that are still to be tried alone. */
  Allowance forRetry(int failures) {
    Limit end = time.share(Math.min(1, 2.0 / failures));
    return new Allowance(end.share(0.5), end);
  }

  synchronized void extend(long nanos) {
    time = Limit.ofTime(time.nanosLeft() + nanos);
    own = Limit.ofTime(own.nanosLeft() + nanos);
  }

  boolean isSpent() {
    return nanosLeft() <= 0;
  }

  /**
   * With several JVMs, Surefire hands over one class at a time and does not say what is to come.
   */
  private static long classesToCome(TestCase test) {
    Set<String> done = new HashSet<>(Build.summary().classes());
    done.addAll(SuiteListener.classes());
    done.add(test.classes.get(0).getName());
    TestPatterns patterns = TestPatterns.parse(test.parameters.get(TestSelection.CLASSES));
    try {
      Path root = Path.of(test.type().getProtectionDomain().getCodeSource().getLocation().toURI());
      try (Stream<Path> files = Files.walk(root)) {
        return files
            .filter(file -> TEST_CLASS.matcher(String.valueOf(file.getFileName())).matches())
            .map(
                file ->
                    root.relativize(file)
                        .toString()
                        .replaceFirst("\\.class$", "")
                        .replace(File.separatorChar, '.'))
            .filter(
                name -> !done.contains(name) && (patterns.isEmpty() || patterns.mayInclude(name)))
            .count();
      }
    } catch (IOException | java.net.URISyntaxException e) {
      return 0;
    }
  }
}
