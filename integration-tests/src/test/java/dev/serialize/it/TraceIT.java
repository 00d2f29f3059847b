package dev.serialize.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code trace=FILE}. */
class TraceIT {
  private final Shell shell = Shell.on(Jdk.BUILDING);

  @Test
  void holdsEveryStepAndState() throws IOException {
    shell
        .agent(
            "trace=logs/run.txt,replay=" + Golden.schedule("too-few-permits"),
            Programs.named("reports/Faults", "tooFewPermits"))
        .expect(1);

    Golden.check("trace.txt", shell.read("logs/run.txt"));
  }

  @Test
  void ofASearchIsOfItsShrunkFailureAndCanBeInChromeFormat() {
    Result found =
        shell.launcher("run --seed 1 --trace run.json", Programs.named("reports/Bank")).expect(1);

    List<JsonObject> events =
        JsonParser.parseString(shell.read("run.json")).getAsJsonArray().asList().stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    assertEquals(names(events, "b").sorted().toList(), names(events, "e").sorted().toList());
    assertTrue(names(events, "b").anyMatch(name -> name.startsWith("teller holds Account#")));
    assertTrue(names(events, "b").anyMatch(name -> name.startsWith("main waits to lock Account#")));
    assertEquals(
        Long.parseLong(found.failure("preemptions")),
        names(events, "X").filter(name -> name.startsWith("preempted")).count());
  }

  private static Stream<String> names(List<JsonObject> events, String phase) {
    return events.stream()
        .filter(event -> event.get("ph").getAsString().equals(phase))
        .map(event -> event.get("name").getAsString());
  }

  @Test
  void changesNothing() {
    List<String> program = Programs.named("reports/Ledger");

    assertEquals(
        shell.agent("seed=7", program).out(), shell.agent("seed=7,trace=t", program).out());
  }

  @Test
  void survivesAKill() throws Exception {
    Process process =
        shell.start(
            Jdk.BUILDING.tool("java"),
            "-javaagent:" + Shell.JAR + "=seed=1,points=sync,strategy=interactive,trace=t",
            Programs.named("reports/Bank"));
    process.getOutputStream().write("next 2\n".getBytes(UTF_8));
    process.getOutputStream().flush();
    try {
      Waits.forError(shell, process, "After step 2");
    } finally {
      process.destroyForcibly();
    }
    shell.await(process);

    assertTrue(
        shell.read("t").endsWith("\"main\" starts \"teller\" at Bank.java:20\n"), shell.read("t"));
  }

  @Test
  void thatCannotBeWrittenIsBadUsage() {
    Result result = shell.agent("trace=.", Programs.named("reports/Bank"));

    assertEquals(1, result.expect(2).says("is a folder").err().lines().count());
  }
}
