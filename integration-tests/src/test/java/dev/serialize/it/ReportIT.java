package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The report in the terminal. */
class ReportIT {
  @ParameterizedTest
  @CsvSource({
    "lock-order, deadlock, Bank",
    "nested-monitor, deadlock, Faults nestedMonitor",
    "never-unlocked, deadlock, Faults neverUnlocked",
    "missed-signal, dormancy, Faults missedSignal",
    "missed-condition, dormancy, Faults missedCondition",
    "wrong-waiter, dormancy, Faults wrongWaiter",
    "too-few-permits, dormancy, Faults tooFewPermits",
    "unchecked-wait, exception, Faults uncheckedWait",
    "check-then-act, exception, Faults checkThenAct",
    "crowd, exception, Tally 50 3",
    "hostile, exception, Hostile",
    "sleep-and-hope, exit, Faults sleepAndHope",
    "endless-spin, livelock, Faults endlessSpin",
    "race, race, Faults race"
  })
  void isAsInItsGoldenFileAndFitsTheTerminal(String name, String kind, String program)
      throws IOException {
    String[] words = program.split(" ", -1);
    Result result =
        Shell.on(Jdk.BUILDING)
            .agent(
                "replay=" + Golden.schedule(name),
                Programs.named("reports/" + words[0], Arrays.copyOfRange(words, 1, words.length)));

    assertEquals(kind, result.failure("kind"));
    String report =
        result
            .err()
            .substring(result.err().indexOf("serialize: fail"), result.err().indexOf("To replay:"));
    for (String line : report.lines().toList()) {
      assertTrue(line.replace("漢", "xx").length() <= 100, line);
      assertTrue(line.chars().noneMatch(Character::isISOControl), line);
    }
    assumeTrue(
        Jdk.BUILDING.feature() == 17 || !report.contains(" in submit()"),
        "the golden file numbers the steps inside the executor of JDK 17");
    Golden.check(name + ".txt", report);
  }

  @Test
  void hasColourOnATerminalUnlessItIsTurnedOff() {
    assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && Files.isExecutable(Path.of("/usr/bin/script")),
        "needs script(1)");
    Shell shell = Shell.on(Jdk.BUILDING);
    shell.write(
        "replay.sh", "exec \"$JAVA\" \"-javaagent:$JAR=replay=$SCHEDULE\" -cp \"$CLASSES\" Bank\n");
    List<String> command =
        List.of(
            "TERM=xterm",
            "JAVA=" + Jdk.BUILDING.tool("java"),
            "JAR=" + Shell.JAR,
            "SCHEDULE=" + Golden.schedule("lock-order"),
            "CLASSES=" + Programs.classes("reports"),
            "script",
            "-qec",
            "sh replay.sh",
            "/dev/null");

    String coloured = shell.execute("", "env", "NO_COLOR=", command).expect(1).out();
    String plain = shell.execute("", "env", "NO_COLOR=1", command).expect(1).out();

    assertTrue(coloured.contains("\u001b[1mCause: lock-order cycle"), coloured);
    assertEquals(coloured.replaceAll("\u001b\\[[\\d;]+m", ""), plain);
  }

  @Tag("ci")
  @Test
  void ofALongRunNeedsLittleMemory() {
    List<String> program = new ArrayList<>(List.of("-Xmx48m"));
    program.addAll(Programs.named("reports/Marathon", "25000", "fail"));

    Result result = Shell.on(Jdk.BUILDING).agent("seed=1,points=sync", program);

    result.expect(1).says("fell at the finish", "Schedule: 1,");
    assertTrue(result.err().lines().count() < 100, result.err());
  }
}
