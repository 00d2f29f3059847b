package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

/** What a user is told of stale reads, and how they are chosen and replayed. */
class WeakMemoryIT {
  private final Shell shell = Shell.on(Jdk.fastest());

  @Test
  void aReportNamesTheReadTheWriteAndTheFix() {
    Result flag = shell.search("run --seed 1", Programs.named("memory/StopFlag")).expect(1);
    assertEquals(
        "\"worker\" loops for ever on a stale read of StopFlag.done", flag.failure("message"));
    flag.says(
        "= false",
        "(stale)",
        "Make `done` volatile.",
        "Java allows this.",
        "This failure needs a stale read");
    // The stale field is not the one to change.
    shell
        .search("run --seed 1", Programs.named("memory/DoubleChecked"))
        .expect(1)
        .says("DoubleChecked.size", "`instance` volatile.");
    shell
        .search("run --seed 1 --memory weak", Programs.named("memory/ReleaseLosesAWakeup"))
        .expect(1)
        .says("in place of setRelease()");
  }

  @Test
  void aFailureThatNeedsNoStaleReadIsReportedWithout() {
    for (int seed = 1; seed < 200; seed += 50) {
      Result result =
          shell
              .search(
                  "run --memory weak --shrink 0 --seed " + seed, Programs.named("core/LostUpdate"))
              .expect(1);
      assertFalse(result.err().contains("stale"), result::err);
    }
  }

  @Test
  void sequentialConsistencyAndIncludeTurnItOff() {
    for (String option : List.of("--memory sc", "--include Nothing")) {
      shell
          .search("run --seed 1 --runs 1000 " + option, Programs.named("memory/DoubleChecked"))
          .expect(0);
    }
  }

  @Test
  void exploringSaysWhereAStaleReadCouldMatter() {
    shell
        .search("explore", Programs.named("memory/ReleaseLosesAWakeup"))
        .expect(0)
        .says("under sequential consistency only", "the program has a relaxed access");
    shell
        .search("explore --points all", Programs.named("memory/DoubleChecked"))
        .expect(0)
        .says("under sequential consistency only", "the program has a data race");
    Result found =
        shell.search("explore --memory weak", Programs.named("memory/DoubleChecked")).expect(1);
    assertTrue(shell.read(found.failure("schedule")).contains("sees older value 1"));
    assertEquals(
        found.failure("message"),
        shell
            .agent("replay=" + found.failure("schedule"), Programs.named("memory/DoubleChecked"))
            .expect(1)
            .failure("message"));
  }
}
