package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Searches each program that has a known answer, on every JDK, and repeats what is found in another
 * JVM. {@code -Dknown=LostUpdate,rules} picks programs and folders.
 */
class KnownAnswersIT {
  /** The programs that cannot share a JVM, or that would be slow in its large heap. */
  private static final Set<String> ALONE =
      Set.of(
          "fresh/GlobalSettings",
          "rules/CleanerHoldsTheLock",
          "rules/LocksOutliveTheRun",
          "rules/BusyWeakHashMap",
          "rules/WeakMapUnderPressure",
          "wild/Logging");

  /** The programs and folders that take seconds each. CI runs each on one JDK. */
  private static final Set<String> SLOW =
      Set.of(
          "ecosystem",
          "kotlin",
          "clock/CountsWithinItsTimeout",
          "clock/BusyAndNeverDone",
          "io/JmxClient",
          "network/JdkHttpRoundTrip",
          "network/RareHangPassesWhenTimeIsUp",
          "network/ProcessOnExit",
          "core/LongLoop",
          "fresh/WeakReferences",
          "inside/SoundSharing",
          "memory/StopFlagOfABusyWorker",
          "rules/HeartbeatWakesLate",
          "rules/LongLoopIsNoPoll",
          "rules/LongSynchronizedLoop",
          "rules/PollsTheClockThroughALongSleep",
          "rules/WaitsThatEnd");

  /** A program for each form of answer, which goes through the launcher and the bare agent. */
  private static final Set<String> SAMPLES =
      Set.of("core/Noise", "core/LockOrder", "rules/ExitStatus", "search/TwoByTwo");

  static Stream<Arguments> programs() {
    List<Known> programs = Known.all();
    return Jdk.all().stream()
        .flatMap(
            jdk ->
                programs.stream()
                    .filter(program -> jdksFor(program).contains(jdk))
                    .map(program -> Arguments.of(program, jdk)));
  }

  private static List<Jdk> jdksFor(Known program) {
    List<Jdk> jdks = Jdk.all().stream().filter(jdk -> jdk.feature() >= program.release()).toList();
    String picked = System.getProperty("known");
    if (picked != null) {
      return picked.equals("all") || program.isAmong(List.of(picked.split(",", -1)))
          ? jdks
          : List.of();
    }
    if (!program.isAmong(SLOW) || jdks.isEmpty() || Boolean.getBoolean("everyJdk")) {
      return jdks;
    }
    return Boolean.getBoolean("ci")
        ? List.of(jdks.get(Math.floorMod(program.name().hashCode(), jdks.size())))
        : List.of();
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("programs")
  void endsAsItsHeaderSays(Known program, Jdk jdk) {
    Check check = new Check(program, Shell.on(jdk));
    if (program.has("outcomes")) {
      program.words("strategies").forEach(check::exhausts);
      assertFalse(program.words("strategies").isEmpty(), "no line 'strategies'");
    } else if (program.get("expect").equals("pass")) {
      check.passes(program.command("needs"));
    } else {
      if (program.has("explore")) {
        check.isNotCalledComplete();
      }
      check.fails(program.command("needs"));
      if (program.has("fixed")) {
        check.passes(program.command("fixed"));
      }
    }
  }

  private record Check(Known program, Shell shell) {
    private boolean needsProcesses() {
      return program.has("jvm")
          || program.options().contains("jobs=")
          || program.isAmong(ALONE)
          || program.isAmong(SAMPLES);
    }

    private Result search(String search, List<String> command) {
      String words = search + " --jobs 1" + program.flags();
      return needsProcesses() ? shell.launcher(words, command) : shell.search(words, command);
    }

    private Result repeat(String options, List<String> command) {
      return needsProcesses() ? shell.agent(options, command) : shell.repeat(options, command);
    }

    void passes(List<String> command) {
      long runs = Long.parseLong(program.header().getOrDefault("runs", "100"));
      Result result = search("run --seed 1 --outcomes --runs " + runs, command).expect(0);
      assertEquals(runs, result.runs());
      assertFalse(result.err().contains("new JVM"), result::err);
      hasItsWords(result);
      if (program.has("varies")) {
        assertTrue(result.outcomes().size() > 1, "every seed printed the same");
        Map.Entry<String, Long> latest =
            Collections.max(result.outcomes().entrySet(), Map.Entry.comparingByValue());
        assertEquals(
            latest.getKey(),
            repeat("seed=" + latest.getValue() + "," + program.options(), command).expect(0).out());
      }
    }

    void fails(List<String> command) {
      String runs = program.header().getOrDefault("runs", "5000");
      // What a report says of the cause comes from shrinking.
      String shrink = program.has("says") || program.has("never-says") ? "150s" : "0";
      Result result =
          search("run --seed 1 --runs " + runs + " --shrink " + shrink, command).expect(1);
      assertTrue(program.words("expect").contains(result.failure("kind")), result::err);
      assertFalse(
          result.err().contains("dev.serialize.") || result.err().contains("java.lang.Serialize"),
          result::err);
      hasItsWords(result);
      Result again = repeat("replay=" + result.failure("schedule"), command);
      assertEquals(result.failure("kind"), again.failure("kind"));
      assertEquals(result.failure("message"), again.failure("message"));
    }

    void isNotCalledComplete() {
      assertEquals("not complete", program.get("explore"));
      Result result = search("explore --time 30s --shrink 0", program.command("needs"));
      assertTrue(
          result.status() == 1 || !result.summary().get("complete").getAsBoolean(), result::err);
    }

    void exhausts(String strategy) {
      Result result =
          search("explore --outcomes --strategy " + strategy, program.command("needs")).expect(0);
      assertTrue(result.summary().get("complete").getAsBoolean(), result::err);
      assertEquals(Integer.parseInt(program.get("outcomes")), result.outcomes().size(), strategy);
      if (strategy.equals("reach") && program.has("reach-runs")) {
        assertEquals(Long.parseLong(program.get("reach-runs")), result.runs());
      }
    }

    private void hasItsWords(Result result) {
      String printed = (result.out() + result.err()).replaceAll("\\s+", " ");
      assertTrue(Pattern.compile(program.get("says")).matcher(printed).find(), result::err);
      assertFalse(
          program.has("never-says")
              && Pattern.compile(program.get("never-says")).matcher(printed).find(),
          result::err);
    }
  }
}
