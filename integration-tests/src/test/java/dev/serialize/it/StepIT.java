package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code step} and {@code strategy=interactive}, with piped commands. */
class StepIT {
  private final Shell shell = Shell.on(Jdk.BUILDING);

  private Result step(String commands, Object... arguments) {
    return shell.execute(
        commands.replace(", ", "\n") + "\n",
        shell.jdk().tool("java"),
        "-jar",
        Shell.JAR,
        "step",
        List.of(arguments));
  }

  private Result agent(String commands, String options, List<String> program) {
    String agent = "-javaagent:" + Shell.JAR + "=strategy=interactive," + options;
    return shell.execute(
        commands.replace(", ", "\n") + "\n", shell.jdk().tool("java"), agent, program);
  }

  @Test
  void leadsIntoADeadlockThatCanBeSavedAndReplayed() throws IOException {
    List<String> bank = Programs.named("reports/Bank");

    Result session =
        step(
            "0, 7, next x, help, teller, back, 0, run 1, next, save bug.schedule",
            "--seed",
            "1",
            "--points",
            "sync",
            "--",
            bank);

    // What the seed suggests is no part of the dialogue's form.
    Golden.check("step.txt", session.expect(1).err().replaceAll("\\? \\[\\d]", "? [_]"));
    assertEquals("deadlock", shell.agent("replay=bug.schedule", bank).failure("kind"));
  }

  @Test
  void followsASeedAndPrintsNothingTwiceAfterGoingBack() {
    List<String> ledger = Programs.named("reports/Ledger");
    String expected = shell.agent("seed=5", ledger).out();

    Result session = agent("next 6, back 2, until Ledger.java:7, finish", "seed=5", ledger);

    assertEquals(expected, session.expect(1).says("Ledger.java:7").out());
  }

  @Test
  void resumesWhereTheScheduleWasSavedAndEndsWithItsInput() {
    agent("0, 0, save half.schedule", "points=sync", Programs.named("reports/Bank"))
        .expect(3)
        .says("stopped by the user after step 3");

    Result resumed = step("run 0, finish 9", "half.schedule");

    resumed.expect(0).says("After step 3", "Account#1: owner \"main\"", "The run has passed.");
    assertEquals("110 90\n", resumed.out());
  }

  @Test
  void asksWhomNotifyWakes() {
    Result session =
        agent(
            "run 0, run 1, run 2, 0, 2, finish",
            "points=sync",
            Programs.named("reports/Faults", "wrongWaiter"));

    session
        .expect(1)
        .says(
            "wait set: \"first\", \"second\"",
            "Whom does notify wake, 1 or 2?",
            "woke \"second\" and left \"first\"");
  }

  @Test
  void walksAlongASavedFailureAndShowsSemaphores() {
    Result session =
        agent(
            "until 155, show, finish, back, finish",
            "replay=" + Golden.schedule("too-few-permits"),
            Programs.named("reports/Faults", "tooFewPermits"));

    session.expect(1).says("After step 0", "seats: permits 1", "serialize: fail: dormancy");
  }
}
