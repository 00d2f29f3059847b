package dev.serialize.internal.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaselineTest {
  private static final Path VERSION_1 = Path.of("src/test/resources/baseline-1.txt");

  @TempDir Path folder;

  private static TestResult result(String method, String verdict, String... known) {
    TestResult result = new TestResult();
    result.className = "shop.ShopTest";
    result.method = method;
    result.verdict = verdict;
    result.runs = 10;
    result.known = List.of(known);
    return result;
  }

  @Test
  void readsVersion1() {
    assertEquals(
        List.of(
            "shop.BankTest#transfers: deadlock in Account.java",
            "shop.ShopTest#sells the last one: org.opentest4j.AssertionFailedError in ShopTest.kt",
            "shop.ShopTest#ships: no verdict"),
        Baseline.read(VERSION_1));
  }

  @Test
  void anUpdateKeepsCommentsAndTheEntriesOfTestsThatHadNoSearch() throws IOException {
    Path file = Files.copy(VERSION_1, folder.resolve("baseline"));
    TestResult hurried = result("sells the last one", "pass");
    hurried.budgetSpent = true;

    Baseline.update(
        file, List.of(hurried, result("ships", "pass"), result("two\nlines", "known", "dormancy")));

    assertEquals(
        Files.readString(VERSION_1).replace("ships: no verdict", "two\\nlines: dormancy"),
        Files.readString(file));
  }

  @ParameterizedTest
  @CsvSource({
    "'', is no baseline",
    "serialize-baseline 2, a later release",
    "serialize-baseline 1|<<<<<<< HEAD, line 2",
    "serialize-baseline 1||shop.ShopTest#ships, line 3"
  })
  void refusesOtherFilesAndLeavesThem(String lines, String reason) throws IOException {
    String text = lines.replace('|', '\n');
    Path file = Files.writeString(folder.resolve("baseline"), text);

    String message =
        assertThrows(UsageException.class, () -> Baseline.update(file, List.of())).getMessage();

    assertTrue(message.contains(reason), message);
    assertEquals(text, Files.readString(file));
  }
}
