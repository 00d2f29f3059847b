package dev.serialize.internal.suite;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several JVMs add to one summary, and whatever else lies in its place is replaced. */
class SuiteFilesTest {
  @TempDir Path folder;

  private String add(String build, String name, String verdict) {
    TestResult result = new TestResult();
    result.id = name;
    result.className = "Shop";
    result.name = name;
    result.verdict = verdict;
    result.runs = 5;
    result.threads = true;
    result.message = name;
    return new SuiteFiles(folder, build, Instant.EPOCH, Instant.EPOCH)
        .add(List.of(result), new SuiteFiles.Context(null, null, null, List.of()));
  }

  @Test
  void theJvmsOfOneBuildAddUp() {
    add("monday", "sells", "fail");
    add("monday", "counts", "pass");
    String last = add("monday", "refills", "pass");
    assertTrue(last.contains("3 tests in 15 runs: 1 failed, 2 passed"), last);
    assertTrue(last.contains("Shop.sells") && !last.contains("Shop.counts"), last);
    assertTrue(add("tuesday", "sells", "pass").contains("1 test in 5 runs: 1 passed"));
  }

  @Test
  void aRerunThatPassesDoesNotHideAFailure() {
    add("monday", "sells", "fail");
    assertTrue(add("monday", "sells", "pass").contains("1 test in 5 runs: 1 failed"));
  }

  @Test
  void aFileThatIsNoSummaryIsReplaced() throws IOException {
    String head = "{\"version\":1,\"build\":\"monday\",\"tests\":";
    for (String text :
        List.of(
            "",
            "[1]",
            "{\"verdict\":\"pass\"}",
            head,
            head + "null}",
            head + "[null]}",
            head + "[{\"verdict\":null}]}")) {
      Files.writeString(folder.resolve("summary.json"), text);
      assertTrue(add("monday", "sells", "pass").contains("1 test in 5 runs"), text);
    }
  }

  @Test
  void aNameStaysText() throws IOException {
    assertFalse(add("monday", "<script>\u001b[2J", "fail").contains("\u001b"));
    String page = Files.readString(folder.resolve("summary.html"));
    assertTrue(page.contains("&lt;script&gt;") && !page.contains("<script>"), page);
  }
}
