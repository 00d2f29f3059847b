package dev.serialize.it;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Tick scripts, and the review that ends with one. */
class TickScriptIT {
  /** Each line is the mutant, the steps of the review that warn, and what the script shows. */
  @Tag("ci")
  @Test
  void scriptAndReviewFlagTheFaultyMutantsOnly() {
    assertEquals(
        """
        0 [] []
        1 [] [race, value]
        2 [] []
        3 [] [value]
        4 [7] [liveness]
        5 [8] [value]
        6 [] [race, value]
        7 [8] [value]
        8 [] [value]
        9 [1, 8] [exception, race, value]
        10 [1, 8] [exception, race]
        11 [] [liveness, value]
        12 [1] [liveness, race]
        13 [1] [race, value]
        14 [1] [race, value]
        15 [1, 8] [exception, race]
        16 [1, 8] [exception, race]
        17 [8] [liveness]
        18 [7] [liveness]
        19 [2, 3, 4, 6] [race, value]
        """
            .lines()
            .toList(),
        Components.main(
            Jdk.fastest(),
            Components.STUDIES,
            "ScriptStudy",
            Components.EXAMPLES.resolve("script")));
  }

  @Tag("ci")
  @Test
  void countsErrorsByLineInAScriptFromWindowsAndReplaysThem() throws IOException {
    Shell shell = Shell.on(Jdk.BUILDING);
    String script = Files.readString(Components.SOURCES.resolve("features.script"));
    Files.writeString(shell.folder().resolve("a b.script"), script.replace("\n", "\r\n"), UTF_16);
    Result result = Components.command(shell, "script", "a b.script").expect(1);
    result.says(
        "sequence 1 (line 18): pass",
        "a b.script:45: value error in tick 1, thread \"a\": expected 12 but was 11",
        "teardown 11");
    List<String> errors = new ArrayList<>();
    for (JsonElement error : result.summary().getAsJsonArray("errors")) {
      errors.add(
          error.getAsJsonObject().get("kind").getAsString()
              + " "
              + error.getAsJsonObject().get("line"));
    }
    assertEquals(
        List.of("value 45", "exception 46", "exception 47", "liveness 50", "liveness 48"), errors);
    assertEquals(11, result.summary().get("testCases").getAsInt());
    assertEquals("[\"FULL\"]", result.summary().get("uncoveredConditions").toString());

    Result replayed = shell.launcher("replay " + result.failure("schedule"), List.of()).expect(1);
    assertEquals(result.failure("message"), replayed.failure("message"));
  }

  @Tag("ci")
  @Test
  void saysWhenAReturnSkipsBlocksAndWhereAThreadIsUnknown() {
    Shell shell = Shell.on(Jdk.fastest());
    shell.write(
        "slips.script",
        """
        #begin
          #tick #thread <a> if (time() == 1) return; #end #end
          #tick #thread <a> #valueCheck 1 # 2 #end #end #end
        #end
        #begin
          #tick #thread thread("b").interrupt(); #end #end
        #end
        """);
    Components.command(shell, "script", "slips.script")
        .expect(1)
        .says("a thread returned after line 2", "slips.script:6: exception error");
  }

  @Test
  void theJavaExampleRuns() {
    assertEquals(
        List.of("the writer waits for the reader"),
        Components.main(Jdk.fastest(), Components.CLASSES, "WriterWaits"));
  }

  @Tag("ci")
  @Test
  void staticFindingsAreOnlyWarnings() {
    Result result =
        Components.command(Shell.on(Jdk.fastest()), "review", "Account")
            .expect(0)
            .says(
                "Account.java:23: FF-T1 (step 1)",
                "Account.java:6: FF-T2 (step 5)",
                "Account.java:12: FF-T3 (step 8)",
                "3 warnings, 2 confirmed by a failing run");
    assertEquals(
        List.of("confirmed", "confirmed", "likely"),
        result.summary().getAsJsonArray("findings").asList().stream()
            .map(finding -> finding.getAsJsonObject().get("odds").getAsString())
            .toList());
  }

  @Test
  void aWellKeptClassGetsFewWarnings() {
    Shell.on(Jdk.fastest())
        .java(
            "-jar",
            Shell.JAR,
            "review",
            "--confirm=false",
            "-cp",
            Programs.libraries("commons-pool2-2.3"),
            "org.apache.commons.pool2.impl.GenericObjectPool")
        .expect(0)
        .says("steps with no warning: 1, 2, 3, 5, 6, 7, 8");
  }

  @Test
  void aFailureThatTheScriptShowsFailsTheReview() {
    Shell shell = Shell.on(Jdk.fastest());
    shell.write(
        "overdraft.script",
        """
        #cut account Account
        #begin
          #tick #thread account.withdraw(5); #valueCheck time() # 3 #end #end #end
          #tick #thread account.deposit(2); #end #end
          #tick #thread account.deposit(3); #end #end
        #end
        """);
    Components.command(
            shell, "review", "Account", "--confirm=false", "--script", "overdraft.script")
        .expect(1)
        .says("overdraft.script:3: FF-T3/EF-T5 (step 9): value error: expected 3 but was 2");
  }
}
