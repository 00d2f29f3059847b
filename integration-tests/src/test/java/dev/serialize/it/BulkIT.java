package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The accesses that the JDK makes to the program's arrays and fields. */
class BulkIT {
  private final Shell shell = Shell.on(Jdk.fastest());

  @ParameterizedTest
  @ValueSource(
      strings = {"arraycopy", "fill", "read", "element", "field", "clone", "copyOf", "string"})
  void canComeAfterAnotherThreadsStep(String way) {
    List<String> program = Programs.named("measured/Bulk", way);

    Result found = shell.search("run --seed 1 --memory sc --shrink 0", program).expect(1);

    shell.repeat("replay=" + found.failure("schedule"), program).expect(1);
    shell.search("explore --points all --shrink 0", program).expect(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"arraycopy", "fill", "clone", "copyOf"})
  void canBePartOfARace(String way) {
    Result result =
        shell.search("explore --races fail --shrink 0", Programs.named("measured/Bulk", way));

    assertEquals("race", result.expect(1).failure("kind"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"read", "element", "field", "string", "sort", "long"})
  void keepASearchFromBeingCompleteWhereTheyMayRace(String way) {
    Result result = shell.search("explore", Programs.named("measured/Bulk", way)).expect(0);

    result.says("but not every behaviour", "may have a data race", "at Bulk.java:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"halves", "readers", "ordered"})
  void leaveASearchCompleteWhereTheyCannot(String way) {
    shell
        .search("explore --races fail", Programs.named("measured/Bulk", way))
        .expect(0)
        .says("pass: complete");
  }
}
