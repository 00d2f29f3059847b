package dev.serialize.internal.text;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Fault;
import dev.serialize.internal.model.Gaps;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Surroundings;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.schedule.Anchor;
import dev.serialize.internal.schedule.Decision;
import dev.serialize.internal.schedule.Mark;
import dev.serialize.internal.schedule.Notes;
import dev.serialize.internal.schedule.Schedule;
import dev.serialize.internal.schedule.ScheduleFile;
import dev.serialize.internal.schedule.Segment;
import dev.serialize.internal.search.Move;
import dev.serialize.internal.search.Prefix;
import dev.serialize.internal.search.Search;
import dev.serialize.internal.search.StateFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sample of each version of each format must open, whole, in every release. */
class StoredFilesTest {
  private static final Path SAMPLES = Path.of("src/test/resources/formats");
  private static final String SCHEDULE = TextFiles.read(SAMPLES.resolve("version-1.schedule"));

  @Test
  void scheduleVersion1() {
    Schedule schedule = ScheduleFile.parse(SCHEDULE, "sample");
    assertEquals(
        "seed=7,points=all,stall=250ms,spurious=true,cpus=4,step-cost=100ns",
        schedule.options().toString());
    assertEquals(List.of("-cp", "my \"classes\"\\", "Bank"), schedule.command());
    assertEquals("deadlock", schedule.failure());
    assertEquals(
        List.of(
            new Segment(
                0,
                "main",
                Op.ENTER,
                "My Bank.java:17",
                3,
                List.of(new Decision(Choice.Topic.WAITER, 1, 2))),
            Segment.TICK,
            new Segment(
                1,
                "line\nbreak",
                Op.END,
                "",
                1,
                List.of(new Decision(Choice.Topic.SPURIOUS, 2, 1))),
            new Segment(2, "", null, "", 0, List.of())),
        schedule.segments());
    assertEquals(SCHEDULE, ScheduleFile.format(schedule));
  }

  @Test
  void scheduleWithAStaleRead() {
    String text = TextFiles.read(SAMPLES.resolve("version-2-stale.schedule"));
    Schedule schedule = ScheduleFile.parse(text, "sample");
    assertEquals("own", schedule.options().text(Option.MEMORY));
    assertEquals(
        List.of(new Decision(Choice.Topic.STALE, 2, 1)), schedule.segments().get(1).decisions());
    assertEquals(text, ScheduleFile.format(schedule));
  }

  @Test
  void scheduleVersion2() {
    String text = TextFiles.read(SAMPLES.resolve("version-2.schedule"));
    Schedule schedule = ScheduleFile.parse(text, "sample");
    assertEquals(
        List.of(
            new Segment(
                0,
                "main",
                Op.TIME,
                "Lease.java:9",
                2,
                List.of(new Decision(Choice.Topic.DELAY, 1, 2000))),
            new Segment(
                1,
                "worker",
                Op.INITIALIZING,
                "Lease.java:4",
                1,
                List.of(new Decision(Choice.Topic.LEAVING_WAITER, 1, 0)))),
        schedule.segments());
    assertEquals(text, ScheduleFile.format(schedule));
  }

  @Test
  void scheduleVersion3() {
    String text = TextFiles.read(SAMPLES.resolve("version-3.schedule"));

    Schedule schedule = ScheduleFile.parse(text, "sample");

    assertEquals(
        Arrays.asList(
            new Anchor(null, "", null),
            new Anchor(
                new Mark(2, Op.VOLATILE_READ, "get", "java.util.Table.at"),
                "17.0.15",
                new Mark(1, Op.CALL, "put", "Orders.reserve")),
            new Anchor(new Mark(3, Op.WRITE, "left", "Orders.lambda$main$"), "", null),
            null),
        schedule.segments().stream().map(Segment::anchor).toList());
    assertEquals(
        new Notes(
            "java.lang.AssertionError at Orders.java:22",
            "check, then act in Orders.reserve (FF-T1)",
            List.of("A calls stock.get(\"tea\").", "Make the two one step."),
            List.of("  fails | passes"),
            List.of(90, 27, 29)),
        schedule.notes());
    assertTrue(schedule.notes().mayBe("java.lang.AssertionError at Orders.java:25"));
    assertFalse(schedule.notes().mayBe("java.lang.NullPointerException at Orders.java:22"));
    assertEquals(text, ScheduleFile.format(schedule));
  }

  @Test
  void scheduleVersion5() {
    String text = TextFiles.read(SAMPLES.resolve("version-5.schedule"));
    Schedule schedule = ScheduleFile.parse(text, "sample");
    assertEquals(
        "seed=7,salt=-12,points=sync,step-cost=auto,allow-uncaught=java.io.IOException",
        schedule.options().toString());
    assertEquals(text, ScheduleFile.format(schedule));
  }

  @Test
  void scheduleVersion6() {
    String text = TextFiles.read(SAMPLES.resolve("version-6.schedule"));
    Schedule schedule = ScheduleFile.parse(text, "sample");
    assertEquals(Op.ACCEPT, schedule.segments().get(1).op());
    assertEquals(
        List.of(new Decision(Choice.Topic.FAULT, 1, Fault.RESET.id())),
        schedule.segments().get(2).decisions());
    assertEquals(
        new Surroundings(true, true, false, List.of("8080", "*.log")), surroundingsOf(schedule));
    assertEquals(text, ScheduleFile.format(schedule));
    assertThrows(
        UsageException.class, () -> ScheduleFile.parse(text.replace("reset", "flood"), "sample"));
  }

  @Test
  void anEarlierScheduleKeepsItsRealSockets() {
    assertFalse(
        surroundingsOf(ScheduleFile.read(SAMPLES.resolve("version-5.schedule"))).isModelled());
  }

  private static Surroundings surroundingsOf(Schedule stored) {
    return new Settings(stored.options().with(Option.REPLAY, "file"))
        .rules(Rules.Mode.EXACT, 7)
        .surroundings();
  }

  @Test
  void anEarlierScheduleKeepsItsFixedClock() {
    Options stored = ScheduleFile.read(SAMPLES.resolve("version-4.schedule")).options();
    Rules rules = new Settings(stored.with(Option.REPLAY, "file")).rules(Rules.Mode.EXACT, 7);
    assertEquals(Pace.Kind.FIXED, rules.timing().pace());
    assertEquals(100, rules.stepCost());
  }

  @Test
  void aScheduleReplacesOnlyThatOfTheSameSearch(@TempDir Path folder) {
    Schedule first = ScheduleFile.read(SAMPLES.resolve("version-4.schedule"));
    Schedule other =
        new Schedule(first.options(), List.of("other.Cache"), first.failure(), first.segments());
    Path stem = folder.resolve("Cache-seed-7");
    assertEquals(stem, ScheduleFile.claim(first, stem));
    assertEquals(folder.resolve("Cache-seed-7-2"), ScheduleFile.claim(other, stem));
    assertEquals(stem, ScheduleFile.claim(first, stem));
    assertEquals(
        first.command(), ScheduleFile.read(folder.resolve("Cache-seed-7.schedule")).command());
    assertEquals(2, folder.toFile().list().length);
  }

  @Test
  void scheduleVersion4() {
    String text = TextFiles.read(SAMPLES.resolve("version-4.schedule"));
    Schedule schedule = ScheduleFile.parse(text, "sample");
    assertEquals(
        List.of(
            new Segment(
                0,
                "main",
                Op.OPAQUE,
                "Cache.java:9",
                2,
                List.of(
                    new Decision(Choice.Topic.COLLECTION, 2, 1),
                    new Decision(Choice.Topic.WEAK_SWAP, 1, 1))),
            new Segment(1, "", null, "", 0, List.of(new Decision(Choice.Topic.CARRIERS, 1, 1)))),
        schedule.segments());
    assertEquals(text, ScheduleFile.format(schedule));
  }

  @Test
  void searchStateVersion1() {
    String text = TextFiles.read(SAMPLES.resolve("version-1.state"));
    Search search = new Search(Options.parse("strategy=exitblock"));
    StateFile.parse(text, "sample", "Bank points=sync", search);
    assertEquals(List.of(new Move(0, List.of(), 0xa1), Move.of(0x1f)), search.next().moves());
    assertEquals(text, StateFile.format(search, "Bank points=sync"));
    assertThrows(UsageException.class, () -> StateFile.parse(text, "sample", "Other", search));
  }

  @Test
  void aStoredSearchKeepsTheLengthOfItsSteps() {
    Options options = Options.parse("strategy=exitblock");
    Search old = new Search(options);
    Search recent = new Search(options);

    StateFile.parse(
        TextFiles.read(SAMPLES.resolve("version-1.state")), "sample", "Bank points=sync", old);
    StateFile.parse(StateFile.format(new Search(options), "Bank"), "file", "Bank", recent);

    assertEquals(
        List.of(Prefix.Grain.WHOLE_TASKS, Prefix.Grain.FINE),
        List.of(old.next().style().grain(), recent.next().style().grain()));
  }

  @Test
  void aStoredSearchKeepsItsGaps() {
    Options options = Options.parse("strategy=exitblock");
    String text =
        StateFile.format(new Search(options), "Bank")
            .replace(
                "end\n",
                "gap there are more\n# atomic HashMap\n# gap chance:\n# gap opaque-calls:Logger\nend\n");
    Search search = new Search(options);
    Search again = new Search(options);

    StateFile.parse(text, "file", "Bank", search);
    StateFile.parse(StateFile.format(search, "Bank"), "file", "Bank", again);

    Gaps gaps = again.extent().gaps();
    assertEquals(
        List.of(
            "there are more",
            "assuming that each call on HashMap is atomic",
            "assuming that each call on Logger is atomic",
            "only one of the values of each random number"),
        gaps.kinds().stream().map(gaps::describe).toList());
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false"})
  void aScheduleReadsTheSameAsWindowsSavesIt(String charset, boolean mark, @TempDir Path folder)
      throws IOException {
    Path file =
        Files.write(
            folder.resolve("a b.schedule"),
            ((mark ? "\ufeff" : "") + SCHEDULE.replace("\n", "\r\n"))
                .getBytes(Charset.forName(charset)));
    assertEquals(SCHEDULE, ScheduleFile.format(ScheduleFile.read(file)));
  }

  @Test
  void aByteThatIsNoUnicodeIsNamedByItsLine(@TempDir Path folder) throws IOException {
    Path file =
        Files.write(folder.resolve("f"), new byte[] {'a', '\r', '\n', '\n', (byte) 0xe9, 'b'});
    assertEquals(
        file + ", line 3: this is not text in UTF-8 or UTF-16; save the file as UTF-8",
        assertThrows(UsageException.class, () -> ScheduleFile.read(file)).getMessage());
  }

  @Test
  void aScheduleThatIsCutOffAnywhereIsRefused() {
    for (int length = 0; length < SCHEDULE.length() - 1; length++) {
      String part = SCHEDULE.substring(0, length);
      assertThrows(UsageException.class, () -> ScheduleFile.parse(part, "part"), part);
    }
  }

  @Test
  void aNewerOrForeignFileIsNamedAsThat() {
    assertEquals(
        "f has format version 7, and this release reads up to 6",
        assertThrows(
                UsageException.class, () -> ScheduleFile.parse("serialize schedule 7\nend\n", "f"))
            .getMessage());
    assertEquals(
        "f is not a schedule file: it should begin with 'serialize schedule 1'",
        assertThrows(UsageException.class, () -> ScheduleFile.parse("{}", "f")).getMessage());
  }

  @Test
  void anyTextSurvivesEscapingOnOneLine() {
    Random random = new Random(1);
    String alphabet = "a\\\"u0\n\r\t\u001b\u2028\u202e é";
    for (int i = 0; i < 2000; i++) {
      String text =
          random
              .ints(8, 0, alphabet.length())
              .mapToObj(index -> alphabet.substring(index, index + 1))
              .collect(Collectors.joining());
      assertEquals(text, Text.unescape(Text.escape(text)));
      assertTrue(Text.escape(text).matches("[ -~é]*"));
    }
  }
}
