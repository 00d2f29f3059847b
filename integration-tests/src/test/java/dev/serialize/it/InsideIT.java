package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What users are told of the inside of JDK objects. The bugs themselves are among the known
 * answers.
 */
class InsideIT {
  private final Shell shell = Shell.on(Jdk.fastest());

  private static String verdict(Result result) {
    return result
        .err()
        .lines()
        .filter(line -> line.startsWith("serialize: pass"))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aReportNamesTheProgramsLineThenThePlaceInside() {
    Result result =
        shell.search("run --seed 1 --runs 2000", Programs.named("inside/MapLosesAPut")).expect(1);

    assertTrue(
        Pattern.compile(
                "two threads inside one HashMap.* HashMap is not thread-safe.* inside put\\(\\) on map, at.* HashMap.java:\\d+")
            .matcher(result.err().replaceAll("\\s+", " "))
            .find(),
        result::err);
    assertTrue(shell.read(result.failure("schedule")).contains("option jdk open"));
  }

  @Test
  void aReportSaysWhatASynchronizedWrapperDoesNotGuard() {
    String report =
        shell
            .search("run --seed 1 --runs 2000", Programs.named("inside/CopiesASynchronizedSet"))
            .expect(1)
            .err()
            .replaceAll("\\s+", " ");

    assertTrue(report.contains(" to a constructor"), report);
    assertTrue(report.contains("hold the wrapper's monitor to iterate, stream or copy"), report);
  }

  @Test
  void aClosedJdkHasNoSwitchInside() {
    shell.search("run --runs 300 --jdk closed", Programs.named("inside/MapLosesAPut")).expect(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"field | Races.hits is ", "lru | an unsynchronized LinkedHashMap is "})
  void aPassSaysThatItSawARace(String how, String race) {
    Result result =
        shell
            .search("run --seed 1 --runs 5 --jdk closed", Programs.named("measured/Races", how))
            .expect(0);

    assertTrue(verdict(result).contains(", but there is a data race: " + race), result::err);
  }

  @ParameterizedTest
  @ValueSource(strings = {"reads", "idioms", "puts"})
  void soundSharingGetsABarePass(String how) {
    assertFalse(
        shell
            .search("run --runs 50", Programs.named("measured/Races", how))
            .expect(0)
            .err()
            .contains("race"));
  }

  @Test
  void racesInALibraryAndSoundIdiomsAreShownOnlyIfAskedFor() {
    shell
        .execute(
            "",
            shell.jdk().tool("jar"),
            "cf",
            "library.jar",
            "-C",
            Programs.classes("measured"),
            "RacyLibrary.class")
        .expect(0);
    List<String> program =
        List.of(
            "-cp",
            shell.folder().resolve("library.jar")
                + File.pathSeparator
                + Programs.classes("measured"),
            "Races",
            "library");

    assertFalse(shell.search("run --runs 20", program).expect(0).err().contains("race"));
    shell
        .search("run --runs 20 --races warn", program)
        .expect(0)
        .says("RacyLibrary.uses is", "StringBuilder is not thread-safe");
    shell
        .search("run --runs 20 --races warn", Programs.named("measured/Races", "idioms"))
        .expect(0)
        .says("Races.hash is", "Races.limits is");
  }

  @Test
  void exploreGoesInsideOrSaysWhatItAssumed() {
    assertTrue(
        verdict(shell.search("explore", Programs.named("measured/Races", "put")).expect(0))
            .contains("complete"));
    shell.search("explore", Programs.named("inside/LockFreeDequeIsWrong")).expect(1);
    shell
        .search("explore --points all --jdk open", Programs.named("inside/BufferLosesAByte"))
        .expect(1);
    for (String[] search :
        new String[][] {
          {"--jdk closed", "put", "ConcurrentHashMap"},
          {"", "puts", "ConcurrentHashMap"},
          {"", "vector", "Vector"},
          {"--points all --jdk closed", "lru", "LinkedHashMap"}
        }) {
      Result result =
          shell
              .search("explore " + search[0], Programs.named("measured/Races", search[1]))
              .expect(0);

      assertTrue(
          verdict(result).contains("assuming that each call on " + search[2] + " is atomic"),
          result::err);
      assertFalse(result.summary().get("complete").getAsBoolean());
    }
  }

  /** Each seed's first run in a JVM meets empty caches and classes without hooks. */
  @Tag("ci")
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void aSeedTakesTheSameStepsAsTheFirstRunOrALaterOne(Jdk jdk) {
    String path =
        String.join(
            File.pathSeparator,
            Shell.JAR.toString(),
            Shell.TESTS.toString(),
            Programs.classes("inside").toString());
    List<List<String>> digests =
        Stream.of("up", "down")
            .map(
                order ->
                    Shell.on(jdk)
                        .java(
                            "-XX:+UnlockDiagnosticVMOptions",
                            "-XX:+BytecodeVerificationLocal",
                            "-javaagent:" + Shell.JAR + "=tests",
                            "-cp",
                            path,
                            Digests.class.getName(),
                            "jdk=open,points=all",
                            order,
                            20,
                            "SoundSharing",
                            "")
                        .expect(0)
                        .out()
                        .lines()
                        .sorted()
                        .toList())
            .toList();

    assertEquals(
        20,
        digests.get(0).stream().filter(line -> line.contains(" pass ")).count(),
        digests::toString);
    assertEquals(digests.get(0), digests.get(1));
  }
}
