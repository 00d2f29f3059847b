package dev.serialize.internal.script;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A script that cannot be used gets one line, which names the script's own line. */
class ScriptErrorsTest {
  private static final String SCRIPT =
      """
      #cut m StringBuffer
      #begin
        #tick
          #thread <a>
            int x = 1; /* a comment
            of two lines */ m.append("#end");
            #valueCheck m.length() # 4 #end
          #end
        #end
        #tick #thread <a> x++; #end #end
      #end
      """;

  private static CompiledScript compile(String text) {
    return CompiledScript.of(ScriptParser.parse("s", text), System.getProperty("java.class.path"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          `#cut m StringBuffer` | `#cut m` | s:1: #cut takes a name and a constructor
          `#cut m ` | `#cut class ` | s:1: 'class' is no name for a Java variable
          `StringBuffer` | `Missing` | s:1: cannot find symbol
          `#begin` | `#ticktime 0` | s:2: #ticktime takes milliseconds
          `#begin` | `hello #begin` | s:2: unexpected 'hello' outside any block
          `#tick #thread` | `#tik #thread` | s:10: unknown directive #tik; did you mean '#tick'?
          `x++; #end` | `x++; #end #thread <a> #end` | s:10: thread <a> is twice in this tick
          `x++; #end #end` | `x++; #end` | s:2: this #begin has no #end
          `lines */` | `lines` | s:5: this comment has no end
          `"#end"` | `"#end` | s:6: a literal that begins with " does not end
          ` # 4 ` | ` ` | s:7: expected: #valueCheck ACTUAL # EXPECTED
          `m.length()` | `m.size()` | s:7: cannot find symbol
          `x++;` | `x++` | s:10: ';' expected
          """)
  void namesTheLine(String from, String to, String expected) {
    String message =
        String.valueOf(
            assertThrows(UsageException.class, () -> compile(SCRIPT.replace(from, to)))
                .getMessage());
    assertTrue(message.startsWith(expected) && !message.contains("\n"), message);
  }

  @ParameterizedTest
  @CsvSource({
    "(,), more than 100 brackets",
    "-~, '', too long or too deep",
    "'', .x, too long or too deep"
  })
  void namesTheLineOfAnExpressionThatIsTooDeep(String open, String close, String expected) {
    String deep = SCRIPT.replace("x++", "x = " + open.repeat(30_000) + "m" + close.repeat(30_000));
    String message =
        String.valueOf(assertThrows(UsageException.class, () -> compile(deep)).getMessage());
    assertTrue(message.startsWith("s:10: ") && message.contains(expected), message);
  }

  @Test
  void readsWindows1252AndSaysSo(@TempDir Path folder) throws IOException {
    String text = SCRIPT.replace("\"#end\"", "\u201c\u00e9\u20ac\u201d");
    Path file = Files.write(folder.resolve("s"), text.getBytes(Charset.forName("windows-1252")));
    ScriptSearch run =
        new ScriptSearch(file, new UserClassPath(System.getProperty("java.class.path")));
    assertEquals(ScriptParser.parse(file.toString(), text), run.script);
    assertEquals(List.of(file + " is not in UTF-8, and was read as Windows-1252"), run.warnings);
  }

  @Test
  void aLaterBlockMayUseOrRedeclareAVariable() {
    assertFalse(compile(SCRIPT).files().isEmpty());
    assertFalse(compile(SCRIPT.replace("x++", "int x = 2")).files().isEmpty());
  }

  @Test
  void readsTypesetQuotationMarksAndAnyLineEnding() {
    TickScript plain = ScriptParser.parse("s", SCRIPT.replace("# 4", "# 'a'"));
    assertEquals(
        plain,
        ScriptParser.parse("s", SCRIPT.replace("# 4", "# \u2019a\u2019").replace('\n', '\r')));
  }
}
