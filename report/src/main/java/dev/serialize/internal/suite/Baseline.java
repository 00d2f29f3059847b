package dev.serialize.internal.suite;

import static java.util.Objects.requireNonNullElse;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The failures that a team knows of. After its first line, the file has one entry on each line: a
 * test's class and method, a colon, and the lasting name of a failure.
 */
public final class Baseline {
  public static final String FILE = "serialize-baseline.txt";

  /** Stands for the failure of a test that Serialize cannot judge. */
  public static final String NO_VERDICT = "no verdict";

  private static final int VERSION = 1;
  private static final int MAX_BYTES = 16 << 20;
  private static final String MAGIC = "serialize-baseline ";
  private static final String ADVICE =
      "# These failures do not fail the build. Delete a line once its test is fixed.";

  private static final Pattern ENTRY = Pattern.compile("[^#\\s][^#]*#.*: \\S.*");

  private Baseline() {}

  /** How the entries of a test begin. */
  public static String prefix(String className, String method) {
    return Text.plain(className + "#" + method + ": ");
  }

  static String prefix(TestResult test) {
    return prefix(test.className, requireNonNullElse(test.method, test.name));
  }

  /** Those of the test's failures that were excused. */
  static Stream<String> entriesOf(TestResult test) {
    return Stream.ofNullable(test.known).flatMap(List::stream).map(name -> prefix(test) + name);
  }

  /** The entries of a file. */
  public static List<String> read(Path file) {
    return lines(file).stream().filter(line -> !line.startsWith("#")).toList();
  }

  /** The entries and the comments. */
  private static List<String> lines(Path file) {
    List<String> lines =
        TextFiles.readTyped(file, MAX_BYTES, warning -> {}).lines().map(String::strip).toList();
    String first = lines.isEmpty() ? "" : lines.get(0);
    if (!first.equals(MAGIC + VERSION)) {
      throw new UsageException(
          file
              + (first.matches(MAGIC + "[1-9]\\d{0,8}")
                  ? " is a baseline of a later release of Serialize"
                  : " is no baseline: its first line must be '" + MAGIC + VERSION + "'"));
    }
    for (int i = 1; i < lines.size(); i++) {
      String line = lines.get(i);
      if (!line.isEmpty() && !line.startsWith("#") && !ENTRY.matcher(line).matches()) {
        throw new UsageException(
            file
                + ", line "
                + (i + 1)
                + ": expected 'Class#method: failure', not "
                + Text.quote(Text.shorten(line, 60)));
      }
    }
    return lines.stream().skip(1).filter(line -> !line.isEmpty()).toList();
  }

  /**
   * Replaces the entries of the tests that were searched, and keeps all others. A comment stays
   * above the line that followed it.
   */
  public static void update(Path file, List<TestResult> results) {
    Set<String> today = results.stream().flatMap(Baseline::entriesOf).collect(Collectors.toSet());
    Map<String, String> commentsByEntry = new TreeMap<>();
    today.forEach(entry -> commentsByEntry.put(entry, ""));
    StringBuilder comments = new StringBuilder();
    for (String line : Files.exists(file) ? lines(file) : List.<String>of()) {
      if (line.startsWith("#")) {
        comments.append(line.equals(ADVICE) ? "" : line + "\n");
      } else if (today.contains(line) || !wasLookedFor(line, results)) {
        commentsByEntry.put(line, comments.toString());
        comments.setLength(0);
      }
    }
    StringBuilder text = new StringBuilder(MAGIC + VERSION + "\n" + ADVICE + "\n");
    commentsByEntry.forEach((entry, above) -> text.append(above).append(entry).append('\n'));
    TextFiles.write(file, text.append(comments).toString());
  }

  /** Whether the entry's test was searched to its end, in all of its rows. */
  static boolean wasLookedFor(String entry, List<TestResult> results) {
    List<TestResult> rows = testsOf(entry, results);
    return !rows.isEmpty()
        && rows.stream().allMatch(row -> row.wasSearched() && !row.isNewFailure());
  }

  static List<TestResult> testsOf(String entry, List<TestResult> results) {
    return results.stream()
        .filter(test -> entry.startsWith(test.className) && entry.startsWith(prefix(test)))
        .toList();
  }
}
