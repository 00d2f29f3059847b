package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Durations;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The real time for all the tests of a JVM, which is shared among those that have threads. */
final class Budget {
  static final String PROPERTY = Searches.PREFIX + "budget";

  /** The names by which Surefire knows a test class. */
  private static final Pattern TEST_CLASS =
      Pattern.compile("(Test\\w*|\\w*(Test|Tests|TestCase))\\.class");

  private static final long BEGUN = System.nanoTime();

  private final long end;

  /** How many tests are still to have a share. */
  int takers;

  /** Takes the property's value, and the tests that the launcher has handed over this time. */
  Budget(String duration, List<TestCase> tests) {
    long now = System.nanoTime();
    long left = Durations.parse(duration, PROPERTY) - (now - BEGUN);
    if (Build.isSurefire()
        && System.getProperty("test") == null
        && tests.stream().map(test -> test.classes.get(0)).distinct().count() == 1) {
      left =
          (Durations.parse(duration, PROPERTY) - Build.summary().age().toNanos())
              / (1 + classesToCome(tests.get(0)));
    }
    end = now + left;
  }

  /** False also if there is none. A bad one fails each test, whose search says why. */
  static boolean isValid(String duration) {
    try {
      check(duration);
      return !duration.isEmpty();
    } catch (UsageException e) {
      return false;
    }
  }

  static void check(String duration) {
    Durations.parse(duration.isEmpty() ? "0" : duration, PROPERTY);
  }

  /** The share of the next test. What one leaves unused goes to the others. */
  long share(boolean isCounted) {
    takers -= isCounted ? 1 : 0;
    return Math.max(0, end - System.nanoTime()) / (takers + 1);
  }

  /**
   * With several JVMs, Surefire hands over one class at a time and does not say what is to come.
   */
  private static long classesToCome(TestCase test) {
    Set<String> done = new HashSet<>(Build.summary().classes());
    done.addAll(SuiteListener.classes());
    done.add(test.classes.get(0).getName());
    List<String> patterns = TestSelection.patterns(test.parameters.get(TestSelection.CLASSES));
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
                name ->
                    !done.contains(name)
                        && (patterns.isEmpty() || TestSelection.matches(name, patterns)))
            .count();
      }
    } catch (IOException | java.net.URISyntaxException e) {
      return 0;
    }
  }
}
