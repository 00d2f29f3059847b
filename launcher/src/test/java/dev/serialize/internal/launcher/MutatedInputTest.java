package dev.serialize.internal.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.monitor.MonitorRequest;
import dev.serialize.internal.monitor.PathMain;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.report.SummaryJson;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.result.Summary;
import dev.serialize.internal.result.Tally;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.script.CompiledScript;
import dev.serialize.internal.script.ScriptParser;
import dev.serialize.internal.search.Search;
import dev.serialize.internal.search.StateFile;
import dev.serialize.internal.subject.Expressions;
import dev.serialize.internal.subject.GuessStyle;
import dev.serialize.internal.subject.GuessedCalls;
import dev.serialize.internal.subject.SubjectText;
import dev.serialize.internal.text.TextFiles;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever a user's input has become, it is read or refused with its cause. */
class MutatedInputTest {
  private static final Path FORMATS = Path.of("../scheduler/src/test/resources/formats");

  private static final String SCRIPT =
      """
      #ticktime 100
      #cut m StringBuffer(2);
      #conditions
      A one /* and */ only
      #end
      #top import java.util.List; #end
      #shared <s> int n; #end
      #begin
        #test A
        #tick
          #thread <a>
            m.append("#end" + 'c'); // a comment
            #valueCheck m.length() # (4 + 1) #end
            #excMonitor m.charAt(9) # java.lang.RuntimeException #end
          #end
        #end
      #end
      """;

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void schedules(int version) throws Throwable {
    Mutations.check(
        TextFiles.read(FORMATS.resolve("version-" + version + ".schedule")),
        500,
        "^f(, line \\d+: | is | has format| lacks)",
        text -> {
          String written = ScheduleFile.format(ScheduleFile.parse(text, "f"));
          assertEquals(written, ScheduleFile.format(ScheduleFile.parse(written, "written")));
        });
  }

  @Test
  void searchStates() throws Throwable {
    Mutations.check(
        TextFiles.read(FORMATS.resolve("version-1.state")),
        500,
        "^f(, line \\d+: | is | has a format| lacks| belongs)",
        text -> {
          Search search = new Search(Options.parse("strategy=exitblock"));
          StateFile.parse(text, "f", "Bank points=sync", search);
          assertTrue(
              search.runs() >= 0 && search.runs() < Long.MAX_VALUE, "a count that cannot go on");
          assertTrue(search.next().moves().size() <= text.lines().count());
        });
  }

  @Test
  void summaries() throws Throwable {
    Summary summary = new Summary(new Tally());
    summary.tally.runs = 10;
    summary.tally.addOutcome("out", 10, 1);
    summary.tally.warn("a warning");
    summary.tally.add(
        Finding.of(Ending.failure(FailureKind.DEADLOCK, "stuck", "here", List.of()), 3));
    summary.details.putAll(Map.of("shard", "1/2"));
    String sample = SummaryJson.of(summary);
    Mutations.check(
        sample,
        500,
        "^f is not a whole summary, as --json writes it: .|^f has|^f and g",
        text -> {
          Merge merge = new Merge();
          merge.add("f", text);
          merge.add("g", sample.replace("1/2", "2/2"));
          Summary whole = merge.result();
          assertTrue(whole.tally.runs >= 10, "runs were lost");
          assertTrue(
              whole.tally.findings.values().stream()
                  .allMatch(finding -> finding.isFailure() && finding.count > 0),
              "a failure was lost");
          assertTrue(SummaryJson.of(whole).contains(Verdict.FAIL.label()));
        });
  }

  @Test
  void agentOptions() throws Throwable {
    Mutations.check(
        "seed=1,stall=1.5s,step-cost=1us..5us,include=a.*,b.C,spurious,json=a b.json,shard=1/2,cpus=2,points=all",
        500,
        "option '| must | needs | cannot ",
        text -> {
          Options options = new Settings(Options.parse(text)).options;
          assertEquals(options.asMap(), Options.parse(options.forAgent()).asMap());
        });
  }

  @Test
  void launcherOptions() throws Throwable {
    Mutations.check(
        "--seed 1 --time=5m --keep-going --include a.*,seed:b --out x/y --shard 1/2 -- Main",
        150,
        "option|program| must | needs | cannot |does not take",
        text -> {
          Invocation invocation = Invocation.parse(new RunCommand(), List.of(text.split(" ", 50)));
          assertTrue(!invocation.program().isEmpty());
          Options options = new Settings(invocation.options()).options;
          assertEquals(options.asMap(), Options.parse(options.forAgent()).asMap());
        });
  }

  @Test
  void systemProperties() throws Throwable {
    for (String sample : List.of("time=1.5s", "replay=" + FORMATS.resolve("version-1.schedule"))) {
      Mutations.check(
          sample,
          300,
          "option '| must |cannot read|no usable path| needs ",
          text -> {
            String[] pair = (Searches.PREFIX + text).split("=", 2);
            System.setProperty(pair[0], pair[pair.length - 1]);
            try {
              assertEquals(4, new Searches(Options.NONE).settings().cpus);
            } finally {
              System.clearProperty(pair[0]);
            }
          });
    }
  }

  @Test
  void scripts() throws Throwable {
    Mutations.check(
        SCRIPT,
        500,
        "^s:\\d+: ",
        text -> assertTrue(!ScriptParser.parse("s", text).sequences().isEmpty()));
  }

  @Test
  void theJavaInScripts() throws Throwable {
    String classPath = System.getProperty("java.class.path");
    Mutations.check(
        SCRIPT,
        6,
        "^s:\\d+: ",
        text ->
            assertTrue(
                !CompiledScript.of(ScriptParser.parse("s", text), classPath).files().isEmpty()));
  }

  @Test
  void subjectsCallsAndProtocols(@TempDir Path folder) throws Throwable {
    Mutations.check(
        "java.util.concurrent.ArrayBlockingQueue<String>(2, true)|put(\"a\\n\"),offer('c', 1L, SECONDS);take|put:take",
        300,
        "cannot (read|compile)|no class|fits|protocol|at most|abstract|no method",
        text -> {
          String[] parts = (text + "||").split("\\|", -1);
          SubjectText subject = new SubjectText(parts[0], parts[1], parts[2]);
          try (Expressions expressions = Expressions.on(new UserClassPath("."))) {
            GuessStyle style = MonitorRequest.STYLE;
            GuessedCalls calls =
                new GuessedCalls(subject, style, expressions, expressions.loader());
            assertTrue(calls.replayedBy(PathMain.class).keptIn(folder).contains(parts[0]));
          }
        });
  }

  @Test
  void stepperCommands() throws Throwable {
    Class<?> type = Class.forName("dev.serialize.internal.step.UserCommand");
    Method parse = type.getDeclaredMethod("parse", String.class);
    parse.setAccessible(true);
    for (String sample : List.of("next 3", "until Bank.java:17", "finish -5", "save a.schedule")) {
      Mutations.check(
          sample,
          300,
          " takes | must ",
          text -> {
            try {
              assertTrue(type.isInstance(parse.invoke(null, text)));
            } catch (InvocationTargetException e) {
              throw e.getCause();
            }
          });
    }
  }
}
