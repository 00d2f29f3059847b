package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * All that worked with an earlier release still does. Each release wrote the files in its folder of
 * {@code src/test}, from the programs there, and they must never be changed.
 */
class ReleasesIT {
  private static final Path FIRST = Shell.ROOT.resolve("integration-tests/src/test/first-release");
  private static final Path SECOND = FIRST.resolveSibling("second-release");
  private static final Path CLASSES =
      Programs.compile(
          List.of(
              FIRST.resolve("programs/Stored.java"),
              FIRST.resolve("programs/Slot.java"),
              SECOND.resolve("programs/Kept.java"),
              SECOND.resolve("programs/Wired.java")),
          "");

  static List<Path> releases() {
    return List.of(FIRST, SECOND);
  }

  private static Shell shell(Path release) {
    return shell(release, Jdk.fastest());
  }

  private static Shell shell(Path release, Jdk jdk) {
    Shell shell = Shell.on(jdk);
    shell.execute("", "cp", "-R", release + "/.", ".").expect(0);
    shell.execute("", "cp", "-R", CLASSES, "classes").expect(0);
    return shell;
  }

  private static void assertStillThere(Collection<String> released, Collection<String> now) {
    assertEquals(List.of(), released.stream().filter(one -> !now.contains(one)).toList());
  }

  /**
   * Each line of javap's, after the name of its class. A class may come to have more interfaces.
   */
  private static List<String> members(String listing) {
    List<String> members = new ArrayList<>();
    String type = "";
    for (String line : listing.lines().toList()) {
      if (line.startsWith("public ")) {
        String[] parts = line.replace(" {", "").split(" implements | extends |, ", -1);
        type = parts[0];
        members.add(type);
        for (int i = 1; i < parts.length; i++) {
          members.add(type + " is " + parts[i]);
        }
      } else if (line.startsWith(" ")) {
        members.add(type + line);
      }
    }
    return members;
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyPublicClassAndMember(Path release) throws IOException {
    String released = Files.readString(release.resolve("api.txt"));
    List<String> arguments = new ArrayList<>(List.of("-protected", "-cp", Shell.JAR.toString()));
    Pattern.compile("(?:class|interface) ([\\w.$]+)")
        .matcher(released)
        .results()
        .forEach(type -> arguments.add(type.group(1)));
    StringWriter now = new StringWriter();
    ToolProvider.findFirst("javap")
        .orElseThrow()
        .run(new PrintWriter(now), new PrintWriter(now), arguments.toArray(new String[0]));

    assertTrue(members(released).size() > 100);
    assertStillThere(members(released), members(now.toString()));
  }

  @Tag("ci")
  @ParameterizedTest
  @MethodSource("releases")
  void everyCommandAndOption(Path release) throws IOException {
    for (String line : Files.readAllLines(release.resolve("options.txt"))) {
      List<String> words = List.of(line.split(" "));
      String help =
          Shell.on(Jdk.BUILDING).java("-jar", Shell.JAR, words.get(0), "--help").expect(0).out();
      assertStillThere(
          words.subList(1, words.size()),
          Pattern.compile("(?m)^ {2,6}(?:-h, )?(--?[a-z-]+)")
              .matcher(help)
              .results()
              .map(option -> option.group(1))
              .toList());
    }
  }

  static Stream<Arguments> commands() throws IOException {
    return Arrays.stream(Files.readString(FIRST.resolve("commands.txt")).split("\n\n"))
        .skip(1)
        .map(entry -> Arguments.of(entry.lines().toArray()));
  }

  /** The commands replay its schedules and merge its summaries too. */
  @Tag("ci")
  @ParameterizedTest(name = "{0}")
  @MethodSource("commands")
  void everyExitStatusAndJsonField(String command, String released) {
    List<String> words = List.of(command.split(" "));
    List<String> expected = List.of(released.split(" "));
    Result result =
        words.get(0).equals("agent")
            ? shell(FIRST).agent(words.get(1), words.subList(2, words.size()))
            : shell(FIRST)
                .java(
                    "-jar",
                    Shell.JAR,
                    words.get(0),
                    "--json",
                    "summary.json",
                    words.subList(1, words.size()));

    result.expect(Integer.parseInt(expected.get(0)));
    assertStillThere(expected.subList(1, expected.size()), fields("", result.summary()).toList());
  }

  private static Stream<String> fields(String path, JsonElement value) {
    if (value.isJsonObject()) {
      return value.getAsJsonObject().entrySet().stream()
          .flatMap(
              field ->
                  fields(
                      path.isEmpty() ? field.getKey() : path + "." + field.getKey(),
                      field.getValue()));
    }
    if (value.isJsonArray()) {
      return Stream.concat(
          Stream.of(path + "[]"),
          value.getAsJsonArray().asList().stream()
              .flatMap(element -> fields(path + "[]", element)));
    }
    JsonPrimitive primitive = value.getAsJsonPrimitive();
    return Stream.of(
        path + (primitive.isBoolean() ? ":boolean" : primitive.isNumber() ? ":number" : ":string"));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsSummariesMergeWhole(Path release) {
    Shell shell = shell(release);
    Result result =
        shell.java(
            "-jar",
            Shell.JAR,
            "merge",
            "--json",
            "summary.json",
            "stored/pass-1.json",
            "stored/pass-2.json");

    assertEquals(Set.of("01", "10"), result.expect(0).outcomes().keySet());
    assertEquals(20, result.runs());
  }

  @Test
  void theSecondReleasesSuiteSummaryMergesWhole() {
    Shell shell = shell(SECOND);
    Result result =
        shell.java("-jar", Shell.JAR, "merge", "--json", "summary.json", "stored/suite.json");

    assertEquals(
        JsonParser.parseString(shell.read("stored/suite.json")).getAsJsonObject().get("tests"),
        result.expect(1).summary().get("tests"));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsSearchGoesOnWhereItStopped(Path release) {
    Result result =
        shell(release)
            .agent(
                "strategy=exitblock,state=stored/pass.state",
                List.of("-cp", "classes", "Stored", "pass"));

    assertEquals("10", result.expect(0).says("schedule 2 of the search; that was the last").out());
  }

  /** Two of them stop inside the code of JDK 17, and one was made with real sockets. */
  @ParameterizedTest
  @ValueSource(strings = {"adder", "map", "stale", "clock", "sockets"})
  void theSecondReleasesSchedulesReplayExactly(String name) {
    assumeTrue(Jdk.BUILDING.feature() == 17, "needs JDK 17");
    shell(SECOND, Jdk.BUILDING)
        .launcher("replay --exact stored/" + name + ".schedule", List.of())
        .expect(1)
        .says("AssertionError");
  }
}
