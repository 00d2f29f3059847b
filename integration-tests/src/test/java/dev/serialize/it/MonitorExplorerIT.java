package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The monitor explorer, from Java and as a command. */
class MonitorExplorerIT {
  @Tag("ci")
  @Test
  void killsEveryMutantAndPassesTheOriginals() {
    List<String> lines =
        Components.main(
            Jdk.fastest(),
            Components.STUDIES,
            "MonitorStudy",
            Components.SOURCES.resolve("monitors"),
            "mutants");
    assertEquals(3 + 12 + 24 + 12, lines.size());
    for (String line : lines) {
      String[] fields = line.split("\t", -1);
      assertEquals(fields[1].equals("original") ? "PASS" : "FAIL", fields[2], line);
    }
  }

  /**
   * Each line is the class, the explorer's verdict with the kind and path length, and the review's
   * steps.
   */
  @Tag("ci")
  @Test
  void needsNoCodeToTellSoundClassesFromUnsoundOnes() {
    List<String> expected =
        """
        Sound.Conditions(2) pass []
        Sound.Permits(0) pass []
        Sound.Permits(2) pass []
        Sound.Closable pass []
        Sound.Barrier(5) pass []
        Sound.OwnedLock pass []
        Sound.Timed pass []
        Sound.OneTaker pass []
        Sound.SpinLock pass []
        Sound.Cache pass []
        Sound.TicketLock pass []
        Sound.SemaphoreBuffer pass []
        Sound.WritersFirst pass []
        Sound.OneShot pass []
        ReadersWriters fail dormancy 4 []
        Unsound.InterruptsItself fail livelock 2 []
        Unsound.TakesARecord fail dormancy 2 [7:FF-T5]
        Unsound.LosesATicket fail dormancy 4 []
        Unsound.SwapsItsLatch fail dormancy 3 []
        Unsound.TicketLock fail dormancy 5 [7:FF-T5]
        Unsound.QueueLock fail dormancy 5 [7:FF-T5]
        Unsound.KeyLock fail dormancy 6 [7:FF-T5]
        Unsound.SemaphoreBuffer fail deadlock 7 []
        Unsound.IfForWhile fail exception 4 [8:FF-T3]
        Unsound.NotifiesOnlyAtZero fail dormancy 5 []
        Unsound.WakesTwo fail dormancy 6 [7:FF-T5]
        Unsound.WrongCondition fail dormancy 4 [7:FF-T5]
        Unsound.TwoOrders fail deadlock 2 [6:FF-T2]
        Unsound.NestedMonitor fail deadlock 3 [6:FF-T2]
        Unsound.CheckThenAct fail exception 5 []
        Unsound.ForgetsUnlock fail deadlock 3 []
        Unsound.NotifiesUnlocked fail exception 1 [8:EF-T4]
        Unsound.Endless fail livelock 1 [8:FF-T4]
        Unsound.Racy pass [1:FF-T1, 2:FF-T1, 3:FF-T1, 4:FF-T1]
        """
            .lines()
            .toList();
    List<String> classes = expected.stream().map(line -> line.split(" ", -1)[0]).toList();
    assertEquals(
        expected,
        Components.main(
            Jdk.fastest(), Components.STUDIES, "GuessStudy", Components.CLASSES, classes));
  }

  @Tag("ci")
  @Test
  void findsABugThatNeedsFiveThreadsAndReplaysItOnAnotherJdk() {
    Shell shell = Shell.on(Jdk.fastest());
    Result result =
        Components.command(shell, "monitor", "Buffer(2)", "--dot", "states.dot").expect(1);
    assertEquals("dormancy", result.failure("kind"));
    result.says(
        "4. thread 4 calls take, waits at Buffer.java:20", "7. thread 7 calls put(1), waits");
    long edges = shell.read("states.dot").lines().filter(line -> line.contains(" -> ")).count();
    assertEquals(result.summary().get("transitions").getAsLong(), edges);
    assertTrue(shell.read(result.failure("report")).contains("id=\"state-graph\""));

    Result replayed =
        new Shell(Jdk.BUILDING, shell.folder())
            .launcher("replay " + result.failure("schedule"), List.of())
            .expect(1);
    assertEquals(result.failure("message"), replayed.failure("message"));
  }

  @Tag("ci")
  @Test
  void replaysAnInterruptAndAnExpression() {
    Shell shell = Shell.on(Jdk.fastest());
    for (List<String> arguments :
        List.of(
            List.of("ReadersWriters"),
            List.of(
                "Unsound.TakesARecord",
                "--calls",
                "send(new Letter(\"a, b\", List.of(1, 2))), receive"))) {
      Result result = Components.command(shell, "monitor", arguments).expect(1);
      Result replayed = shell.launcher("replay " + result.failure("schedule"), List.of()).expect(1);
      assertEquals(result.failure("message"), replayed.failure("message"));
    }
    Components.command(shell, "monitor", "ReadersWriters", "--interrupts=false").expect(0);
  }

  @Tag("ci")
  @Test
  void pointsToThreadsafeWhereWaitingIsNotTheQuestion() {
    Shell shell = Shell.on(Jdk.fastest());
    Components.command(shell, "monitor", "Wallet(1)")
        .expect(0)
        .says(
            "pass: only for waiting and waking. No call of this class waits",
            "serialize threadsafe");
    Components.command(shell, "monitor", "NotSafe.Counter")
        .expect(0)
        .says("This class has state that no lock guards");
  }

  @Test
  void namesTheConstructorsThatThereAre() {
    Result result = Components.command(Shell.on(Jdk.BUILDING), "monitor", "Buffer").expect(2);
    assertEquals(
        "serialize: no constructor fits Buffer(); there is Buffer(int)", result.err().strip());
  }

  @Test
  void javaFormsReportReplayAndRefuse() {
    assertEquals(
        """
        invariant alone true 5
        dormancy <b>"enter" true 2
        invariant nobody waits false 2
        files of its own: true
        replayed: invariant: the requirement "alone" is violated
        escaped: true
        no protocol: [thread 1 calls exit, throws AssertionError]
        cut short: INCONCLUSIVE
        refused: ApiUses$Gate has no field 'outside'
        refused: there is no operation 'enter'
        refused: the abstraction or a requirement did not return
        timed: PASS true
        fair: PASS
        barges: true
        replayed: exception
        left: dormancy
        empty: INCONCLUSIVE
        """
            .lines()
            .toList(),
        Components.main(Jdk.BUILDING, Components.CLASSES, "ApiUses"));
  }

  @Tag("ci")
  @Test
  void theExampleRuns() {
    String report =
        String.join("\n", Components.main(Jdk.fastest(), Components.CLASSES, "ExploreBuffer"));
    assertTrue(
        report.contains("\"producers and consumers do not both sleep\" is violated"), report);
  }
}
