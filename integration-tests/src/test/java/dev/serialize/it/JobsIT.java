package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A suite that is searched in several JVMs. */
class JobsIT {
  private final Frameworks tests = new Frameworks(Shell.on(Jdk.fastest()));

  @Tag("ci")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "JupiterCases:Made,Ordered",
        "OlderCases:Four,Rows,Three,Ng",
        "SummaryCases:Passing,Slow,Constant"
      })
  void theResultsAreThoseOfOneJob(String classes) {
    Result alone = tests.run("serialize.runs=60", classes);
    List<JsonObject> expected = results();
    Result shared = tests.run("serialize.runs=60 serialize.jobs=3", classes);
    assertEquals(alone.out(), shared.out());
    assertEquals(expected, results());
  }

  private List<JsonObject> results() {
    List<JsonObject> results =
        tests.summary().getAsJsonArray("tests").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    for (JsonObject result : results) {
      result.remove("seconds");
      result.remove("text");
    }
    return results;
  }

  @Test
  void eachJobHasAJvmWithTheSameProperties() {
    tests
        .run(
            "serialize.runs=200 serialize.jobs=2 serialize.budget=1h given=a\"b\\c",
            "JobsCases:Surroundings")
        .says("4 tests in 800 runs: 4 passed");
    assertEquals(2, tests.shell().folder().resolve("jvms").toFile().list().length);
  }

  @Tag("ci")
  @Test
  void testsThatDisturbEachOtherDoNotFail() {
    tests.run("serialize.runs=3000 serialize.jobs=2", "JobsCases:OneFile").says("4 passed");
  }

  @Tag("ci")
  @Test
  void aJvmThatDiesLosesNoTest() {
    tests
        .run("serialize.runs=5 serialize.jobs=2", "JobsCases:Fatal")
        .says("a job's JVM has failed", "4 tests in 20 runs: 4 passed");
  }

  @Tag("ci")
  @Test
  void aBadNumberFailsEachTest() {
    Result result = tests.run("serialize.jobs=0", "SummaryCases:Passing");
    assertTrue(
        result.out().lines().allMatch(line -> line.matches(".* FAILED .*jobs.*")), result::out);
  }
}
