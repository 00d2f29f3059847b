package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands as a user meets them. */
class LauncherIT {
  private final Shell shell = Shell.on(Jdk.fastest());

  @Tag("ci")
  @Test
  void saysOnceThatANewerJdkWouldBeFaster() {
    assumeTrue(Jdk.BUILDING.feature() < 21, "needs a JDK without fibers");
    Shell old = Shell.on(Jdk.BUILDING);
    old.launcher("run --jobs 1 --time 15s", Programs.named("core/Buffer")).expect(0);
    assertEquals(
        1, old.read(Shell.ERR).lines().filter(line -> line.contains("JDK 21 or later")).count());
  }

  @Tag("ci")
  @Test
  void startsAnInstanceMainMethod() {
    assumeTrue(Jdk.fastest().feature() >= 25, "needs JDK 25");
    Shell newest = Shell.on(Jdk.fastest());
    Path source = newest.write("Own.java", "public class Own { void main() { assert false; } }");
    String classes = Programs.compile(List.of(source), "").toString();

    newest.launcher("run --runs 1", List.of("-ea", "-cp", classes, "Own")).expect(1);
  }

  @Test
  void warnsOfPatternsThatLeaveNoClass() {
    shell
        .launcher("run --runs 2 --include no.such.*", Programs.named("speed/Counter"))
        .expect(0)
        .says("races on fields go unseen");
  }

  private Result serialize(Object... words) {
    return shell.java("-jar", Shell.JAR, List.of(words));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "run --rnus 5 -- X | unknown option '--rnus'; did you mean '--runs'?",
        "run --runs many -- X | runs must be a whole number of at least 1, not 'many'",
        "run --time 5x -- X | time must be a duration",
        "run -cp . X | options for java come after --",
        "run | no program given",
        "rum | unknown command 'rum'; did you mean 'run'?",
        "run --strategy reach -- X | belongs to the command explore",
        "explore --shard 1/2 -- X | explore does not take --shard",
        "run -- -cp . Missing | Could not find or load main class Missing",
        "run -- -jar missing.jar | Unable to access jarfile missing.jar",
        "run -- -XX:+Nonsense X | Unrecognized VM option",
        "replay missing.schedule | cannot read missing.schedule: no such file",
        "merge out.log | out.log is not a whole summary"
      })
  void badInputGetsOneLineAndStatus2(String command, String message) {
    Result result = serialize(List.of(command.split(" ", -1))).expect(2).says(message);
    assertEquals(1, result.err().lines().count(), result::err);
  }

  @Test
  void theAgentRefusesBadOptionsAlike() {
    assertEquals(
        "serialize: unknown option 'sed'; did you mean 'seed'?\n",
        shell.agent("sed=1", List.of("X")).expect(2).err());
    shell.agent("runs=5", List.of("X")).expect(2).says("is the launcher's");
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void controlBeginsAtMainHoweverItIsLaunched(Jdk jdk) {
    Shell own = Shell.on(jdk);
    String code =
        "public class App { static int runs; public static void main(String[] a) throws Exception { Thread.sleep(9_000_000); System.out.print(++runs + a[0] + new Throwable().getStackTrace().length); } }";
    Path source = own.write("my app/app/App.java", "package app; " + code);
    Path classes =
        Programs.compile(
            List.of(source, own.write("my app/module-info.java", "module app { }")), "");
    own.execute("", jdk.tool("jar"), "cfe", "my app.jar", "app.App", "-C", classes, ".").expect(0);
    for (List<String> launch :
        List.of(
            List.of("-jar", "my app.jar"),
            List.of("-p", "my app.jar", "-m", "app/app.App"),
            List.of(own.write("one file/App.java", code).toString()))) {
      List<String> program = Stream.concat(launch.stream(), Stream.of("a b")).toList();
      assertEquals(
          Map.of("1a b1", 3L),
          own.launcher("run --runs 3 --outcomes", program).expect(0).outcomes("count"));
    }
  }

  @Tag("ci")
  @Test
  void theFirstExampleOfTheReadmeWorks() {
    Result result =
        shell
            .execute(
                "",
                Shell.ROOT.resolve("bin/serialize"),
                "run",
                "--runs",
                "1000",
                "--",
                Shell.ROOT.resolve("examples/LockOrder.java"))
            .expect(1);
    String line =
        result.err().lines().filter(text -> text.contains("-javaagent:")).findFirst().orElseThrow();
    shell.execute("", "sh", "-c", line).expect(1).says("\"saver\"", "Account#");
  }

  @Tag("ci")
  @Test
  void theLowestFailingSeedIsReportedWhateverTheJobsAndIsolation() {
    List<String> program = Programs.named("search/LongStall");
    String seed =
        shell.launcher("run --seed 1 --jobs 1 --shrink 0", program).expect(1).failure("seed");
    assertEquals(
        seed,
        shell.launcher("run --seed 1 --jobs 3 --shrink 0", program).expect(1).failure("seed"));
    assertEquals(
        seed,
        shell
            .launcher("run --isolation jvm --runs 3 --seed " + (Long.parseLong(seed) - 1), program)
            .expect(1)
            .failure("seed"));
  }

  @Tag("ci")
  @Test
  void shardsMergeIntoTheWholeSearch() {
    List<String> program = Programs.named("core/Buffer");
    Result whole =
        shell.launcher("run --seed 1 --runs 50 --outcomes --guide=false", program).expect(0);
    for (int i = 1; i <= 2; i++) {
      serialize(
              "run",
              "--runs",
              50,
              "--outcomes",
              "--guide=false",
              "--shard",
              i + "/2",
              "--json",
              i + ".json",
              "--",
              program)
          .expect(0);
    }
    Result merged = serialize("merge", "--json", "summary.json", "1.json", "2.json").expect(0);
    assertEquals(50, merged.runs());
    assertEquals(whole.outcomes(), merged.outcomes());
    assertEquals(whole.outcomes("count"), merged.outcomes("count"));
    serialize("merge", "2.json").expect(3).says("missing shard 1/2");
    shell.write("odd.json", shell.read("1.json").replace("\"pass\"", "\"passs\""));
    serialize("merge", "odd.json", "2.json").expect(2).says("unknown verdict \"passs\"");
    serialize("merge", "2.json", "2.json").expect(2).says("are both shard 2/2");
  }

  @Test
  void keepGoingGroupsEqualFailuresAndShowsOnlyTheirOutput() {
    Result result =
        shell
            .launcher(
                "run --seed 1 --runs 200 --keep-going --shrink 0",
                Programs.named("launcher/Misbehaves", "two-ways"))
            .expect(1)
            .says("in 2 ways", "| failing");
    assertEquals(200, result.runs());
    assertEquals(2, result.summary().getAsJsonArray("failures").size());
    assertFalse(result.err().contains("passing") || result.out().contains("passing"), result::err);
  }

  @Tag("ci")
  @ParameterizedTest
  @CsvSource({
    "crash,died with status,",
    "memory,ran out of memory,-Xmx32m",
    "native,has been in a native call,",
    "stranger,out of control,",
    "endless,limit of work,"
  })
  void whatIsOutOfControlIsInconclusive(String how, String reason, String flag) {
    shell.execute("", "mkfifo", "fifo").expect(0);
    List<String> program =
        Stream.concat(Stream.ofNullable(flag), Programs.named("launcher/Misbehaves", how).stream())
            .toList();
    Result result =
        shell
            .launcher("run --seed 7 --patience 1s --steps 1000000", program)
            .expect(3)
            .says(reason, "seed=7");
    assertEquals(7, result.summary().get("seed").getAsLong());
  }

  @Tag("ci")
  @ParameterizedTest
  @ValueSource(strings = {"leak", "permanent"})
  void stateThatCannotBeResetCostsTimeButIsNoAlarm(String how) {
    Result result =
        shell
            .launcher("run --runs 3 --outcomes", Programs.named("launcher/Misbehaves", how))
            .expect(0)
            .says("each run now gets a new JVM");
    assertEquals(3, result.runs());
    assertEquals(
        3,
        result.summary().getAsJsonArray("outcomes").asList().stream()
            .mapToLong(outcome -> outcome.getAsJsonObject().get("count").getAsLong())
            .sum());
  }

  @Test
  void aFailureThatDoesNotRepeatIsReportedAsThat() {
    shell
        .launcher("run --runs 3", Programs.named("launcher/Misbehaves", "once"))
        .expect(1)
        .says("did not happen again");
  }

  @Test
  void eachRunReadsTheSameInput() {
    Result result =
        shell.execute(
            "hello",
            shell.jdk().tool("java"),
            "-jar",
            Shell.JAR,
            "run",
            "--runs",
            4,
            "--outcomes",
            "--json",
            "summary.json",
            "--",
            Programs.named("launcher/Misbehaves", "echo"));
    assertEquals(Map.of("hello", 4L), result.expect(0).outcomes("count"));
  }

  @Test
  void theBareAgentKeepsTheProgramsStatusAndSeedLine() {
    shell
        .agent("seed=5", Programs.named("launcher/Misbehaves", "exit"))
        .expect(42)
        .says("serialize: seed=5,");
  }

  @Test
  void replayNamesTheStepThatNoLongerFits() {
    String schedule =
        shell
            .launcher("run --seed 1 --shrink 0", Programs.named("core/LockOrder"))
            .expect(1)
            .failure("schedule");
    serialize("replay", schedule).expect(1).says("deadlock");
    serialize("replay", "--exact", schedule, "--", Programs.named("core/LostNotify"))
        .expect(3)
        .says("step 1 of the schedule no longer fits");
    shell.write("cut.schedule", shell.read(schedule).replace("end\n", ""));
    serialize("replay", "cut.schedule").expect(2).says("cut off");
  }

  @Test
  void anInterruptPrintsWhatWasDoneAndLeavesNoProcess() throws IOException, InterruptedException {
    Process launcher =
        shell.start(
            shell.jdk().tool("java"),
            "-jar",
            Shell.JAR,
            "run",
            "--time",
            "10m",
            "--jobs",
            2,
            "--json",
            "summary.json",
            "--",
            Programs.named("speed/Counter"));
    while (!shell.read("err.log").contains("seed=") && launcher.isAlive()) {
      Thread.sleep(50);
    }
    List<ProcessHandle> workers = launcher.descendants().toList();
    launcher.destroy();
    shell.await(launcher).expect(3).says("interrupted");
    assertEquals(2, workers.size());
    workers.forEach(
        worker ->
            assertFalse(
                worker.onExit().completeOnTimeout(worker, 20, TimeUnit.SECONDS).join().isAlive()));
  }

  @Test
  void aLostOutputFolderLosesNoFinding() {
    Shell shell = Shell.on(Jdk.fastest());
    Path source =
        shell.write(
            "Blocks.java",
            """
        public class Blocks {
          public static void main(String[] args) throws Exception {
            new java.io.File("out").createNewFile();
            throw new IllegalStateException("found");
          }
        }
        """);
    shell
        .launcher(
            "run --seed 3 --out out/files",
            List.of("-cp", Programs.compile(List.of(source), "").toString(), "Blocks"))
        .expect(1)
        .says("exception with seed 3", "IllegalStateException: found", "cannot write out/files");
  }

  @Tag("ci")
  @Test
  void aWorkerEndsWhenItsLauncherIsKilled() throws Exception {
    Shell shell = Shell.on(Jdk.fastest());
    Path source =
        shell.write(
            "Waits.java",
            """
        public class Waits {
          public static void main(String[] args) throws Exception {
            new java.io.File("begun").createNewFile();
            new java.net.ServerSocket(0, 1, java.net.InetAddress.getLoopbackAddress()).accept();
          }
        }
        """);
    Process launcher =
        shell.start(
            shell.jdk().tool("java"),
            "-jar",
            Shell.JAR,
            "run",
            "--patience",
            "1h",
            "--network",
            "real",
            "--",
            "-cp",
            Programs.compile(List.of(source), ""),
            "Waits");
    while (launcher.isAlive() && !Files.exists(shell.folder().resolve("begun"))) {
      launcher.waitFor(50, TimeUnit.MILLISECONDS);
    }
    ProcessHandle worker = launcher.children().findFirst().orElseThrow();
    try {
      launcher.destroyForcibly();
      // Where nothing reaps orphans, one that has ended still counts as alive, but has no command.
      for (int polls = 0; worker.info().command().isPresent(); polls++) {
        assertTrue(polls < 600, "the worker is still there");
        Thread.sleep(50);
      }
    } finally {
      worker.destroyForcibly();
    }
  }

  @Tag("ci")
  @Test
  void theBareAgentMakesARunThatIsInDoubtAgain() {
    Shell.on(Jdk.fastest())
        .agent("seed=1", Programs.named("clock/DrainsBeforeTheDeadline"))
        .expect(0)
        .says("made again at real speed");
  }
}
