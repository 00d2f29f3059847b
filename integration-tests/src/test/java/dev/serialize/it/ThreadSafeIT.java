package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The check for thread safety, as a command and from Java. */
@Tag("ci")
class ThreadSafeIT {
  private static void study(Jdk jdk, String options, String expected) {
    List<String> lines = expected.lines().toList();
    List<String> classes =
        lines.stream().map(line -> line.replaceFirst(" (pass|fail|inconclusive) .*", "")).toList();
    assertEquals(
        lines,
        Components.main(
            jdk, Components.STUDIES, "SafetyStudy", Components.CLASSES, options, classes));
  }

  /** After the verdict stand the results that were not compared, and the methods with no effect. */
  @Test
  void raisesNoFalseAlarm() {
    study(
        Jdk.fastest(),
        "runs=3000",
        """
        Safe.Stack pass []
        Safe.Slots pass [] no effect: [takers]
        Safe.Pulse pass []
        Safe.Noisy pass [] no effect: [millis, token]
        Safe.Views pass []
        Safe.Background pass [done]
        Safe.Timed pass []
        Safe.Pool(1, Object::new) pass []
        Safe.SpinLock pass []
        Safe.Gate pass []
        Safe.Events pass []
        Safe.PerThread pass []
        Safe.Tries pass []
        Safe.Stamps pass [draw, next().#1]
        Safe.Async pass [whenOpen]
        Beans.Stats.Locked pass [snapshot().id, snapshot().takenAt]
        Beans.Tree.Locked pass []
        Beans.Registry.Locked pass []
        Beans.Report.Locked pass []
        Beans.Tickets.Locked pass []
        Beans.Cart.Locked pass []
        Beans.Receipts pass [] no effect: [redeem]
        Safe.Constant inconclusive [] no effect: [plus, value]
        NotSafe.Flag pass []
        java.util.concurrent.atomic.AtomicLong pass []
        java.util.concurrent.CyclicBarrier(2) pass [] no effect: [getParties]
        java.util.concurrent.Exchanger pass []
        """);
  }

  /** After the verdict stand the kind of failure and the methods in the threads. */
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#newest")
  void findsEachBugAndItsFewestCalls(Jdk jdk) {
    study(
        jdk,
        "runs=10000",
        """
        NotSafe.Counter fail invariant [next]
        NotSafe.Names fail invariant [register]
        NotSafe.Tally fail invariant [add]
        NotSafe.Lazy fail invariant [get]
        NotSafe.Torn fail invariant [move, where]
        NotSafe.Account fail deadlock [transfer]
        NotSafe.NeverWakes fail dormancy [receive, send]
        NotSafe.IfForWhile fail invariant [give, take]
        NotSafe.KeepsLock fail deadlock [once]
        NotSafe.Pool(1, Object::new) fail invariant [borrow]
        NotSafe.LateFlush fail invariant [flushed]
        NotSafe.NoisyCounter fail invariant [next]
        NotSafe.Futures fail invariant [next]
        NotSafe.TornCopy fail invariant [hit, stats]
        NotSafe.KeepsSpinLock fail livelock [once]
        NotSafe.Ids fail invariant [next]
        NotSafe.Shared fail invariant [next]
        NotSafe.Async fail invariant [next]
        Beans.Stats fail invariant [record]
        Beans.Tree fail invariant [grow]
        Beans.Registry fail invariant [find, hit]
        Beans.Report fail invariant [add]
        Beans.Tickets fail invariant [next]
        Beans.Cart fail invariant [add]
        Beans.Bank fail invariant [move]
        """);
  }

  @Test
  void aStaleReadBreaksAGetterWithNoLock() {
    study(
        Jdk.fastest(),
        "memory=weak,runs=5000",
        """
        NotSafe.Flag fail invariant [isSet, set]
        Safe.Stack pass []
        Safe.Slots pass [] no effect: [takers]
        """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NotSafe.Pool(1, Object::new)",
        "NotSafe.Account",
        "NotSafe.NeverWakes",
        "NotSafe.Dates",
        "NotSafe.Bag",
        "Beans.Cart",
        "java.util.HashMap",
        "TreeMap<String, Integer>(Comparator.reverseOrder())"
      })
  void aFailureReplaysAndItsTestFails(String subject) {
    Shell shell = Shell.on(Jdk.fastest());
    Result result = Components.command(shell, "threadsafe", subject).expect(1);
    Result replayed = shell.launcher("replay " + result.failure("schedule"), List.of()).expect(1);
    assertEquals(result.failure("message"), replayed.failure("message"));
    String libraries =
        String.join(
            File.pathSeparator,
            Shell.JAR.toString(),
            Components.CLASSES.toString(),
            Programs.libraries("junit-platform-console-standalone-1.14.5"));
    Path test =
        shell.write(
            "Pasted.java", "class Pasted {\n" + result.summary().get("test").getAsString() + "}");
    Result pasted =
        shell
            .java(
                "-cp",
                libraries + File.pathSeparator + Programs.compile(List.of(test), libraries),
                "org.junit.platform.console.ConsoleLauncher",
                "execute",
                "-c",
                "Pasted")
            .expect(1);
    assertTrue(pasted.out().contains("Not thread-safe"), pasted::out);
  }

  @Test
  void aStoredScheduleStillReplays() throws IOException {
    Path stored = Shell.ROOT.resolve("integration-tests/src/test/resources/threadsafe");
    Shell shell = Shell.on(Jdk.fastest());
    Files.copy(stored.resolve("names.schedule"), shell.folder().resolve("names.schedule"));
    Files.createSymbolicLink(
        shell.folder().resolve("classes"),
        Programs.compile(List.of(stored.resolve("Registry.java")), ""));
    assertEquals(
        "invariant", shell.launcher("replay names.schedule", List.of()).expect(1).failure("kind"));
  }

  @Test
  void saysWhenOnlyAMethodThatMayNotBeAtomicFails() {
    Shell shell = Shell.on(Jdk.fastest());
    Components.command(shell, "threadsafe", "NotSafe.Sized", "--runs", "10000")
        .expect(1)
        .says("only calls with size were seen to fail");
    Components.command(
            shell, "threadsafe", "NotSafe.Sized", "--runs", "5000", "--skip", "non-atomic")
        .expect(0)
        .says("called: offer, poll", "not called (skipped): size");
  }

  @Test
  void takesExpressionsAndNamesWhatItCannotCall() {
    Shell shell = Shell.on(Jdk.fastest());
    Components.command(shell, "threadsafe", "Safe.Events", "--runs", "500")
        .expect(0)
        .says("not called (no argument could be guessed): unguessable");
    Components.command(
            shell,
            "threadsafe",
            "Collections.synchronizedMap(new HashMap<String, Duration>())",
            "--calls",
            "merge(\"a\", Duration.ofMillis(1), Duration::plus), get, remove",
            "--runs",
            "2000")
        .expect(0);
    Components.command(shell, "threadsafe", "Safe.Pool(1, Object::neu)")
        .expect(2)
        .says("cannot compile Safe.Pool(1, Object::neu)");
    Components.command(shell, "threadsafe", "Safe.Stack", "--skip", "psh")
        .expect(2)
        .says("no method 'psh' to skip", "push");
    Components.command(shell, "threadsafe", "java.util.ArrayList(-1)")
        .expect(2)
        .says("making the object threw");
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void aSweepStopsWhatReachesOutside(Jdk jdk) {
    Result result =
        Components.command(Shell.on(jdk), "threadsafe", "outward.Outward$*", "--runs", "500")
            .expect(1);
    assertEquals(
        """
        Counts fail next
        StaysInside pass 1 method called
        Deletes skipped delete changes the file
        Listens skipped listen opens a socket
        LooksUp skipped find looks up a host
        MakesAFolder skipped it changes the file
        Starts skipped start starts a process
        Streams skipped save changes the file
        Writes skipped save changes the file
        """
            .lines()
            .toList(),
        result.summary().getAsJsonArray("classes").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .map(
                row ->
                    Stream.of("class", "verdict", "remark")
                        .map(field -> row.get(field).getAsString())
                        .collect(Collectors.joining(" ")))
            .map(row -> row.replaceAll("^outward.Outward.| /.*", ""))
            .toList());
    assertFalse(Files.exists(Components.CLASSES.resolve("escaped")));
  }

  @Test
  void theJavaFormChecksReplaysAndRefuses() {
    assertEquals(
        """
        two consumers: invariant
        replayed: true
        one consumer: PASS
        a queue: PASS
        a stack: FAIL
        another type: PASS
        one scenario: PASS
        refused: there is no operation 'peek'
        refused: 'peek' is to have one thread
        refused: a scenario needs at least one thread
        """
            .lines()
            .toList(),
        Components.main(Jdk.fastest(), Components.CLASSES, "SafetyUses"));
  }
}
