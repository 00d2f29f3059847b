package dev.serialize.internal.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InvocationTest {
  private static Invocation parse(Command command, String words) {
    return Invocation.parse(command, List.of(words.split(" ")));
  }

  @Test
  void takesBothFormsOfAnOptionAndLeavesTheProgramsWordsAlone() {
    Invocation invocation =
        parse(
            new RunCommand(),
            "--runs 5 --seed=-3 --keep-going --runs 6 -- -cp . Main --runs -- @file");

    assertEquals("seed=-3,runs=6,keep-going=true", invocation.options().toString());
    assertEquals(List.of("-cp", ".", "Main", "--runs", "--", "@file"), invocation.program());
  }

  @Test
  void keepsACommandsOwnOptionsAndOperandsApart() {
    Invocation invocation = parse(new MonitorCommand(), "-cp classes Buffer(2) --strict --runs 9");

    assertEquals(Map.of("-cp", "classes", "--strict", "true"), invocation.own());
    assertEquals(List.of("Buffer(2)"), invocation.operands());
    assertEquals("runs=9", invocation.options().toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "--rnus 5 -- X | unknown option '--rnus'; did you mean '--runs'?",
        "--runs 0 -- X | runs must be a whole number of at least 1, not '0'",
        "--max-preemptions 1 -- X | run does not take --max-preemptions",
        "-cp . X | unknown option '-cp'; options for java come after --",
        "Main | unexpected 'Main'; the program comes after --, as in: -- -cp classes Main",
        "--runs 5 | no program given; it comes after --, as in: -- -cp classes Main"
      })
  void namesWhatIsWrong(String words, String message) {
    assertEquals(
        message,
        assertThrows(UsageException.class, () -> parse(new RunCommand(), words).program())
            .getMessage());
  }

  @ParameterizedTest
  @CsvSource({
    "-cp a.jar com.acme.Main x,Main",
    "-jar lib/app.jar,app",
    "-Xmx1g src/A$b.java,A_b",
    "-version,program"
  })
  void namesTheProgramForItsFiles(String words, String name) {
    assertEquals(name, Printer.programName(List.of(words.split(" "))));
  }
}
