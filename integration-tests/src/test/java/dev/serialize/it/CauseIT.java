package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The causes that a search finds by experiment, and how its report shows them. */
class CauseIT {
  /** The experiments end by their counts long before, so a busy machine changes nothing. */
  private static final String SEARCH = "run --seed 1 --runs 5000 --shrink 150s";

  private static Result search(Jdk jdk, String program) {
    String[] words = program.split(" ", -1);
    return Shell.on(jdk)
        .search(
            SEARCH,
            Programs.named("reports/" + words[0], Arrays.copyOfRange(words, 1, words.length)))
        .expect(1);
  }

  /** The report with its line breaks undone. */
  private static String flat(Result result) {
    return result.err().replaceAll("\\s+", " ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Causes lostUpdate      | a lost update in Causes.add (FF-T1)                    | A's write at Causes.java:51 comes before B's read at Causes.java:51
          Causes twoWindows      | a lost update in Causes.add (FF-T1)                    | same can happen in Causes.subtract
          Causes acrossASleep    | a lost update in Causes.slowAdd (FF-T1)                | write at Causes.java:71 comes before B's read at Causes.java:69
          Causes twoLockedCalls  | check, then act in Causes.pay (EF-T4)                  | between balance() at Causes.java:88 and take() at Causes.java:89
          Causes soundNeighbour  | check, then act in Causes.pay (EF-T4)                  | It releases Causes#1 at Causes.java:80
          Causes halfDone        | half-done work is visible in Causes.publish (FF-T1)    | writes table[0] = 7
          Causes plainMap        | two threads inside one HashMap in Causes.plainMap (FF-T1) | HashMap is not thread-safe
          Causes missingJoin     | nothing orders two steps                               | reads Causes#1.result = null at Causes.java:111
          Causes noAwaitTermination | nothing orders two steps                            | incrementAndGet() at Causes.java:231 comes before B's get() at Causes.java:233
          Causes latchTooLow     | nothing orders two steps                               | incrementAndGet() at Causes.java:241 comes before B's get() at Causes.java:246
          Causes underReadLock   | a lost update in Causes.add (FF-T1)                    | A change needs the write lock
          Causes underStampedReadLock | a lost update in Causes.add (FF-T1)               | A change needs the write lock
          Causes underTwoLocks   | a lost update in Causes.add (FF-T1)                    | The two threads hold different locks
          Causes lateStop        | no signal follows a change in Causes.lateStop (FF-T5)  | Make the change first
          Causes emptyMap        | half-done work is visible in Causes.emptyMap (FF-T1)   | settings.put("host", "here")
          Causes escape          | an object escapes from its constructor (FF-T1)         | sets the final field Greeter#1.name
          Causes lateEntry       | a switch between two steps that belong together in Causes.lateEntry (FF-T1) | Make the two one step
          Causes shortTimeout    | a reliance on timing (EF-T5)                           | The timed wait of "main" at Causes.java:116
          Faults sleepAndHope    | a reliance on timing (EF-T5)                           | Wait for the event itself
          Causes slowClock       | time passes between two steps (EF-T5)                  | before it reads the clock
          Causes stopFlag        | a stale read                                           | Make `stop` volatile. Tried:
          Causes noSignal        | no signal follows a change in Causes.send (FF-T5)      | last tested inbox.isEmpty() → true at Causes.java:128
          Causes removeAll       | no signal follows a change in ArrayBlockingQueue.removeAll (FF-T5) | That leaves the size at 0
          Faults missedSignal    | a missed signal in Faults.missedSignal (EF-T5)         | "opener" writes Faults#1.ready = true
          Faults missedCondition | a missed signal (EF-T5)                                | Keep the condition in a field
          Faults wrongWaiter     | notify woke another thread (FF-T5)                     | notifyAll wakes them all
          Faults uncheckedWait   | a wait that is not in a loop (FF-T3)                   | Wait in a while loop
          """)
  void isNamedOnceItsRemedyHasHeld(String program, String cause, String hint) {
    Result result = search(Jdk.fastest(), program);

    assertEquals(cause, result.failure("cause"), result::err);
    assertTrue(flat(result).contains(hint), result::err);
    assertTrue(
        flat(result).matches(".*Tried: .* 0 of \\d+ runs near this one fail. As it is, \\d+ do.*"),
        result::err);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          leakedPermit       | a permit is never released (FF-T4)     | at Causes.java:205, and ended without releasing it
          leakedPermit       | a permit is never released (FF-T4)     | release() at Causes.java:207, permits 1. In this run it does not get there
          crossedPermits     | a permit is held while waiting (FF-T4) | at Causes.java:222, and keeps it while it waits for
          permitBeforeSignal | a permit is held while waiting (FF-T4) | and keeps it while it waits for
          swallowedInterrupt | a signal is never sent (FF-T5)         | That thread clears the interrupt
          upgrade            | a thread waits for a lock that it holds itself (FF-T2) | cannot get the write lock
          """)
  void isNamedIfTheEndOfTheRunProvesIt(String method, String cause, String hint) {
    Result result = search(Jdk.fastest(), "Causes " + method);

    assertEquals(cause, result.failure("cause"), result::err);
    assertTrue(flat(result).contains(hint), result::err);
  }

  @ParameterizedTest
  @ValueSource(strings = {"afterTryUnlock", "afterAnotherThreadsUnlock"})
  void doesNotBlameALockThatIsNoLongerHeld(String method) {
    Result result = search(Jdk.fastest(), "Causes " + method);

    assertEquals("a lost update in Causes.add (FF-T1)", result.failure("cause"), result::err);
    assertFalse(flat(result).contains("threads hold"), result::err);
  }

  @Test
  void isNotNamedIfNoOrderHelps() {
    Result result = search(Jdk.fastest(), "Causes alwaysWrong");

    assertEquals("not known", result.failure("cause"));
    assertTrue(flat(result).contains("and passes in none"), result::err);
  }

  @Test
  void isNotGuessedWhereNothingWasTried() {
    Result found =
        Shell.on(Jdk.fastest())
            .search("run --seed 1 --shrink 0", Programs.named("reports/Causes", "lostUpdate"));
    Result bare =
        Shell.on(Jdk.fastest())
            .agent("seed=" + found.failure("seed"), Programs.named("reports/Causes", "lostUpdate"));

    assertFalse(found.err().contains("Cause:"), found::err);
    assertFalse(bare.expect(1).err().contains("Cause:"), bare::err);
    bare.says("To find the cause:");
  }

  static List<Jdk> jdks() {
    return Jdk.all();
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void comesWithFewRowsThatShowValuesAndTasks(Jdk jdk) {
    Result result =
        Shell.on(jdk).launcher(SEARCH, Programs.named("reports/Causes", "orders")).expect(1);

    assertEquals("check, then act in Causes.reserve (FF-T1)", result.failure("cause"));
    result.says(
        "stock.get(\"tea\") → ",
        "stock.put(\"tea\", ",
        "the task from Causes.java:180",
        "  fails  ",
        "| passes");
    String table =
        result.err().replaceFirst("(?s).*\nSchedule:", "").replaceFirst("(?s)\nThreads:.*", "");
    assertTrue(table.lines().count() < 25, table);
    assertTrue(
        result.err().indexOf("serialize: found exception") < result.err().indexOf("Cause:"),
        result::err);
  }

  @Test
  void isShownAgainByAReplay() {
    Shell shell = Shell.on(Jdk.fastest());
    Result found = shell.search(SEARCH, Programs.named("reports/Causes", "twoLockedCalls"));
    Result again =
        shell.agent(
            "replay=" + found.failure("schedule"),
            Programs.named("reports/Causes", "twoLockedCalls"));

    assertEquals(found.failure("cause"), again.failure("cause"));
    assertEquals(
        found.err().lines().filter(line -> line.startsWith(">")).toList(),
        again.err().lines().filter(line -> line.startsWith(">")).toList());
    again.says("This was found when the schedule was saved.");
  }

  @Test
  void anInvariantShowsWhatItReadAndWhen() {
    String classes =
        Programs.compile(
                List.of(Programs.SOURCES.resolve("simulation/Door.java")), Shell.JAR.toString())
            .toString();
    Result result =
        Shell.on(Jdk.fastest())
            .search(SEARCH + " --stall 0", List.of("-cp", classes, "Door"))
            .expect(1);

    assertTrue(
        flat(result)
            .contains("Door.open = true, last written at 600.05s by the task from Door.java:14"),
        result::err);
    assertTrue(
        flat(result)
            .contains(
                "Door.moving = true, last written at 600.02s by process \"rider\" at Door.java:16"),
        result::err);
    result.says("process \"rider\" holds at Door.java:17");
    assertFalse(result.err().contains("daemon"), result::err);
  }

  static List<Known> published() {
    return Known.in("published");
  }

  /**
   * The method is the one that the library's next release has changed, or the other side of its
   * race.
   */
  @Tag("ci")
  @ParameterizedTest
  @MethodSource("published")
  void pointsIntoTheMethodOfAPublishedBug(Known bug) throws IOException {
    String jars = String.join(File.pathSeparator, Artifacts.fetch(bug.get("needs").split(" ", -1)));
    String classes = Programs.compile(List.of(bug.source()), jars) + File.pathSeparator + jars;
    Result result =
        Shell.on(Jdk.fastest()).search(SEARCH, List.of("-cp", classes, bug.name())).expect(1);

    JsonObject failure = result.summary().getAsJsonObject("failure");
    String said = failure.get("cause") + " " + failure.get("hints");
    assertTrue(
        bug.words("method").stream().anyMatch(said::contains)
            && said.contains("Tried: with no switch"),
        result::err);
  }
}
