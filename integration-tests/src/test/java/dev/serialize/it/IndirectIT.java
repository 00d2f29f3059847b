package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The data that threads share through the JDK: in its pools, its objects and files. */
class IndirectIT {
  @ParameterizedTest
  @CsvSource({
    "cleaner, collector",
    "soft, collector",
    "methods, identity-hashes",
    "reference, opaque-calls"
  })
  void whatASearchCannotTryIsAGap(String program, String gap) {
    Result result =
        Shell.on(Jdk.fastest())
            .search("explore", Programs.named("measured/Unexplored", program))
            .expect(0);
    assertFalse(result.summary().get("complete").getAsBoolean());
    assertEquals(
        gap,
        result.summary().getAsJsonArray("gaps").get(0).getAsJsonObject().get("kind").getAsString());
  }

  private final Shell shell = Shell.on(Jdk.fastest());

  private static List<String> program(String way) {
    return Programs.named("measured/Indirect", way);
  }

  @ParameterizedTest
  @ValueSource(strings = {"async", "parallel", "format", "nested", "statistics", "buffer"})
  void aRaceKeepsASearchFromBeingComplete(String way) {
    Result result = shell.search("explore", program(way)).expect(0).says("a data race");

    assertFalse(result.summary().get("complete").getAsBoolean());
    shell.search("explore --points all --shrink 0", program(way)).expect(1);
  }

  @ParameterizedTest
  @CsvSource({
    "seek,calls file.seek()",
    "position,calls channel.position()",
    "rewrite,opens a FileOutputStream",
    "suppressed,calls all.addSuppressed()",
    "locale,calls Locale.setDefault()"
  })
  void aCallIsASwitchPoint(String way, String wording) {
    shell.search("explore --shrink 0", program(way)).expect(1).says("AssertionError", wording);
  }

  @ParameterizedTest
  @CsvSource({"format,ArrayList", "statistics,IntSummaryStatistics"})
  void theCauseNamesTheObject(String way, String type) {
    Result result = shell.search("run --seed 1 --shrink 150s", program(way)).expect(1);

    result.says("Cause: two threads inside one " + type);
    assertFalse(
        result.err().contains(" on  at ") || result.err().contains("on Object[]"), result::err);
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void soundSharingIsExploredToTheEnd(Jdk jdk) {
    Shell.on(jdk).search("explore", program("sound")).expect(0).says("pass: complete");
  }
}
