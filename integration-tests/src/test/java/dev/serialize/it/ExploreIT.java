package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code explore} says of a search, and the ways to drive one. */
class ExploreIT {
  private final Shell shell = Shell.on(Jdk.fastest());

  @ParameterizedTest
  @CsvSource({
    "reach,core/LockOrder,deadlock",
    "exitblock,core/LockOrder,deadlock",
    "exitblock-rw,core/LostNotify,dormancy",
    "reach,jdk/MixedLockCycle,deadlock",
    "reach,explored/ReaderBehindAWriter,deadlock",
    "reach,explored/FewPermitsBehindMany,dormancy",
    "reach,core/SleepAsSync,exception",
    "reach,rules/ClockWithoutTimer,exception",
    "reach,rules/InterruptedWaiterTakesTheNotify,dormancy",
    "reach,explored/UnparkBeforeStart,dormancy",
    "reach,rules/SpinsWithTheLock,livelock",
    "reach,core/NotifyWakesTheWrongOne,dormancy"
  })
  void aFailureComesWithAScheduleForTheBareAgent(String strategy, String program, String kind) {
    Result result =
        shell
            .search("explore --shrink 0 --strategy " + strategy, Programs.named(program))
            .expect(1);
    assertEquals(kind, result.failure("kind"));
    assertEquals(
        result.failure("message"),
        shell
            .agent("replay=" + result.failure("schedule"), Programs.named(program))
            .expect(1)
            .failure("message"));
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void theCommonPoolIsExploredToo(Jdk jdk) {
    Shell.on(jdk)
        .search("explore --shrink 0", Programs.named("rules/AsyncLostUpdate"))
        .expect(1)
        .says("AssertionError");
  }

  @ParameterizedTest
  @CsvSource({
    "LongLeaseHolds,not every time that the program could read",
    "InitThroughPlainClass,use each other",
    "InitializerAgainstALock,a class initializer and another thread both use Object",
    "InitializersLoseAnUpdate,not every order in which threads initialize classes"
  })
  void whatIsNotExploredIsSaid(String program, String remark) {
    Result result =
        shell.search("explore", Programs.named("rules/" + program)).expect(0).says(remark);
    assertFalse(result.summary().get("complete").getAsBoolean());
  }

  @Test
  void aRacyProgramIsNotCalledComplete() {
    Result result =
        shell
            .search("explore", Programs.named("core/LostUpdate"))
            .says("data race: LostUpdate.count", "not every behaviour");
    assertFalse(result.summary().get("complete").getAsBoolean());
    shell.search("explore --points all --shrink 0", Programs.named("core/LostUpdate")).expect(1);
  }

  @Test
  void initializersThatUseEachOtherAreNotCalledComplete() {
    Result result =
        shell.search("explore", Programs.named("rules/InitCycle")).says("use each other");
    assertFalse(result.summary().get("complete").getAsBoolean());
  }

  @Test
  void aBoundThatCutsTheSearchMakesItInconclusive() {
    assertEquals(
        10,
        shell
            .search("explore --runs 10", Programs.named("search/ProdCons"))
            .expect(3)
            .says("schedules left to try")
            .runs());
    shell
        .search("explore --max-preemptions 0", Programs.named("search/TwoByTwo"))
        .expect(3)
        .says("more than 0 preemptions");
  }

  @Tag("ci")
  @Test
  void severalJobsMakeTheSameSearch() {
    Result result =
        shell
            .launcher("explore --jobs 2 --outcomes", Programs.named("search/ProdCons"))
            .expect(0)
            .says("complete: 420 schedules");
    assertEquals(420, result.outcomes().size());
  }

  @Test
  void aProgramThatIsNotDeterministicIsReportedAsThat() {
    shell
        .launcher("explore", Programs.named("launcher/Misbehaves", "drifts"))
        .expect(3)
        .says("not deterministic", "at step");
  }

  @Test
  void aCommonOuterLockRulesALockCycleOut() {
    shell
        .agent("seed=1,races=warn", Programs.named("launcher/Misbehaves", "cycle"))
        .expect(0)
        .says("lock-order cycle");
    assertFalse(
        shell
            .agent("seed=1,races=warn", Programs.named("launcher/Misbehaves", "gated"))
            .expect(0)
            .err()
            .contains("cycle"));
  }

  @Tag("ci")
  @Test
  void aShellLoopDrivesTheBareAgentThroughASearch() {
    List<String> outputs = new ArrayList<>();
    Result result;
    do {
      result =
          shell
              .agent("strategy=exitblock,state=my.state", Programs.named("search/TwoByTwo"))
              .expect(0);
      outputs.add(result.out());
    } while (!result.summary().get("complete").getAsBoolean() && outputs.size() < 10);
    assertEquals(6, outputs.size());
    assertEquals(6, Set.copyOf(outputs).size());
    shell
        .agent("strategy=exitblock,state=my.state", Programs.named("search/TwoByTwo"))
        .expect(2)
        .says("is complete");
    shell
        .agent("strategy=exitblock,state=my.state", Programs.named("search/ProdCons"))
        .expect(2)
        .says("another program");
  }
}
