package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is saved of a failure is the simplest schedule found, and the seed is left as it was. */
class ShrinkIT {
  private static final String SEARCH = "run --seed 1 --strategy random --points all";

  /** The budget is ample, so that the result does not depend on the machine's speed. */
  private static final String SHRINK = SEARCH + " --shrink 120s";

  @Test
  void aLostUpdateAmongManySwitchesComesDownToOnePreemption() {
    Shell shell = Shell.on(Jdk.BUILDING);
    List<String> program = Programs.named("reports/Tally", "3", "40");

    Result found = shell.search(SHRINK, program).expect(1).says("shrunk from", "a lost update");
    Result bySeed =
        shell.agent("strategy=random,points=all,seed=" + found.failure("seed"), program);
    Result bySchedule = shell.agent("replay=" + found.failure("schedule"), program);

    assertEquals("1", found.failure("preemptions"));
    assertEquals("1", bySchedule.failure("preemptions"));
    assertEquals(found.failure("group"), bySchedule.failure("group"));
    assertEquals(found.failure("message"), bySeed.failure("message"));
    assertTrue(Integer.parseInt(bySeed.failure("preemptions")) > 50, bySeed.err());
  }

  @ParameterizedTest
  @ValueSource(strings = {"core/LockOrder", "core/LostUpdate", "libraries/PoolCloseLeak"})
  void knownBugsComeDownToTwoPreemptionsAtMost(String name) {
    Known bug = Known.named(name);

    Result found = Shell.on(Jdk.fastest()).search(SHRINK, bug.command("needs")).expect(1);

    assertTrue(Integer.parseInt(found.failure("preemptions")) <= 2, found.err());
  }

  @Test
  void aFailureThatNeedsNoPreemptionIsLeftWithNone() {
    Result found =
        Shell.on(Jdk.fastest()).search(SHRINK, Programs.named("reports/Faults", "uncheckedWait"));

    assertEquals("0", found.expect(1).says("shrunk from").failure("preemptions"));
  }

  @Tag("ci")
  @ParameterizedTest
  @ValueSource(strings = {"--shrink 0", "--isolation jvm"})
  void isLeftOut(String option) {
    Result found =
        Shell.on(Jdk.fastest())
            .launcher(SEARCH + " " + option, Programs.named("reports/Tally", "3", "40"));

    assertFalse(found.expect(1).err().contains("shrunk"), found.err());
    assertTrue(Integer.parseInt(found.failure("preemptions")) > 50, found.err());
  }

  @Tag("ci")
  @Test
  void anAttemptThatHangsDoesNotLoseTheFailure() {
    Shell shell = Shell.on(Jdk.fastest());

    Result found = shell.launcher(SHRINK + " --patience 100ms", Programs.named("reports/Tarpit"));

    assertEquals("exception", found.expect(1).failure("kind"));
    assertTrue(shell.read(found.failure("schedule")).contains("failure exception"));
    assertTrue(shell.read(found.failure("report")).contains("lost some"));
  }
}
