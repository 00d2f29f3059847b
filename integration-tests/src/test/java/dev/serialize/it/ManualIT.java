package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keeps the examples of the manual true. A {@code console} block is run, and what follows each
 * command must be in its output, where a line {@code ...} stands for any text. A {@code java} block
 * that begins with the path of an example must be part of that file. A {@code diff} block is
 * applied.
 */
class ManualIT {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(console|java|diff)\n(.*?)^```$");
  private static final Pattern LINK = Pattern.compile("\\]\\(([^):#]*)(?:#([^)]+))?\\)");

  /** The seconds, and the counts that depend on them. */
  private static final Pattern VARYING =
      Pattern.compile("\\d+\\.\\d+ s\\b|(?<=0 of )\\d+|(?<=As it is, )\\d+");

  private final Shell shell = Shell.on(Jdk.BUILDING);
  private String folder = ".";

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Shell.ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of(Shell.ROOT.resolve("README.md")), docs.sorted())
          .filter(file -> file.toString().endsWith(".md"))
          .toList();
    }
  }

  @Tag("ci")
  @ParameterizedTest
  @MethodSource("pages")
  void showsWhatItsExamplesPrint(Path page) throws IOException {
    assumeTrue(
        Jdk.BUILDING.feature() == 17 && File.separator.equals("/"),
        "the manual shows the runs of JDK 17, in a POSIX shell");
    String text = Files.readString(page);
    assertTrue(
        text.contains("```console")
            || Stream.of("architecture.md", "performance.md", "glossary.md", "upgrading.md")
                .anyMatch(page::endsWith),
        "no example");
    if (text.contains("$ mvn")) {
      Maven.prepare(shell);
    }
    shell
        .execute(
            "",
            "sh",
            "-c",
            "cp -R \"$0/examples\" \"$0/bin\" . && mkdir -p launcher/target && cp \"$1\" launcher/target",
            Shell.ROOT,
            Shell.JAR)
        .expect(0);
    for (MatchResult block : BLOCK.matcher(text).results().toList()) {
      switch (block.group(1)) {
        case "console" ->
            Stream.of(block.group(2).split("(?m)^\\$ ", -1)).skip(1).forEach(this::run);
        case "java" -> compare(block.group(2));
        default -> apply(block.group(2));
      }
    }
  }

  private void run(String session) {
    String command = session.lines().findFirst().orElseThrow();
    if (command.startsWith("cd ")) {
      folder += "/" + command.substring(3);
      return;
    }
    Result result =
        shell.execute(
            "",
            "env",
            "JAVA_HOME=" + Jdk.BUILDING.home(),
            "PATH="
                + Jdk.BUILDING.home().resolve("bin")
                + ":"
                + Maven.BIN
                + ":"
                + System.getenv("PATH"),
            "MAVEN_OPTS=" + Maven.REPOSITORY,
            "sh",
            "-c",
            "cd " + folder + " && { " + command + "\n} 2>&1");
    String output = flat(result.out());
    int position = 0;
    for (String part : session.substring(command.length()).split("(?m)^ *\\.\\.\\.$", -1)) {
      position = output.indexOf(flat(part), position);
      assertTrue(
          position >= 0, () -> command + " has not printed:\n" + part + "\nbut:\n" + result.out());
    }
    if (session.strip().equals(command)) {
      result.expect(0);
    }
  }

  private static String flat(String text) {
    return VARYING
        .matcher(text.replaceAll("\\e\\[[\\d;]*m", "").replaceAll("\\s+", " ").strip())
        .replaceAll("N");
  }

  private void compare(String block) {
    String first = block.lines().findFirst().orElseThrow();
    if (first.startsWith("// examples/")) {
      String source = flat(shell.read(first.substring(3)));
      assertTrue(source.contains(flat(block.substring(first.length()))), first);
    }
  }

  /** Takes a line {@code --- FILE}, and one run of lines to replace. */
  private void apply(String diff) {
    String file = folder + "/" + diff.lines().findFirst().orElseThrow().substring(4);
    Function<String, String> side =
        marks ->
            diff.lines()
                .skip(1)
                .filter(line -> marks.contains(line.substring(0, 1)))
                .map(line -> line.substring(1) + "\n")
                .collect(Collectors.joining());
    String source = shell.read(file);
    assertTrue(source.contains(side.apply(" -")), diff);
    shell.write(file, source.replace(side.apply(" -"), side.apply(" +")));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void hasNoDeadLink(Path page) throws IOException {
    for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertTrue(Files.exists(target), link::group);
      if (link.group(2) != null) {
        long headings =
            Files.readAllLines(target).stream()
                .filter(line -> line.startsWith("#"))
                .map(
                    line ->
                        line.replaceAll("[^\\w -]", "")
                            .strip()
                            .replace(' ', '-')
                            .toLowerCase(Locale.ROOT))
                .filter(link.group(2)::equals)
                .count();
        assertEquals(1, headings, link::group);
      }
    }
  }
}
