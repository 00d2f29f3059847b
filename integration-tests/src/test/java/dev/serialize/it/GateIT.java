package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a team does with the Maven plugin, in a project that never mentions Serialize. */
@Tag("ci")
class GateIT {
  private static final String TEST = "core/src/test/java/shop/ShopTest.java";
  private static final String SUMMARY = "target/serialize-out/summary.json";
  private static final String BASELINE = "serialize-baseline.txt";
  private static final String KNOWN =
      "shop.ShopTest#sellsOnce: org.opentest4j.AssertionFailedError in ShopTest.java";

  private final Shell shell = Shell.on(Jdk.BUILDING);

  @BeforeEach
  void checkOut() throws IOException {
    Maven.copy("plain", shell);
    shell.write(".gitignore", "target/\n*.log\n");
    git("init", "-q");
    git("add", ".");
    git("-c", "user.name=test", "-c", "user.email=", "commit", "-qm", "start");
  }

  private void git(String... words) {
    shell.execute("", "git", List.of(words)).expect(0);
  }

  private String maven(int status, String goal, String words) {
    return shell
        .execute(
            "",
            "env",
            "GITHUB_ACTIONS=true",
            Maven.COMMAND,
            Maven.PLUGIN + goal,
            "-Dserialize.runs=150",
            "-Dserialize.jobs=1",
            List.of(words.split(" ", 0)))
        .expect(status)
        .out();
  }

  private void edit(String file, String old, String now) {
    assertTrue(shell.read(file).contains(old));
    shell.write(file, shell.read(file).replace(old, now));
  }

  private static void assertHas(String log, String... parts) {
    Stream.of(parts).forEach(part -> assertTrue(log.contains(part), () -> part + " in:\n" + log));
  }

  @Test
  void searchesEachModuleAsItIsAndAnnotatesTheFaultyLine() {
    String log = maven(1, "test", "-Dserialize.seed=1 -Dserialize.jobs=2");

    assertHas(log, "5 tests in", "1 failed, 3 passed, 1 passed with no second thread");
    String obeyed = log.replaceAll("(?s)::stop-commands::(\\S+).*?\n::\\1::", "");
    List<String> commands =
        obeyed
            .lines()
            .filter(line -> line.strip().startsWith("::") || line.contains("##["))
            .toList();
    assertEquals(1, commands.size(), obeyed);
    assertHas(
        commands.get(0),
        "::error file=core/src/main/java/shop/Tickets.java,line=7,title=Serialize%3A shop.ShopTest.sellsOnce::",
        "100%25, [sold]");
    String sarif = JsonParser.parseString(shell.read(SUMMARY.replace("json", "sarif"))).toString();
    assertHas(
        sarif,
        "{\"uri\":\"core/src/main/java/shop/Tickets.java\"},\"region\":{\"startLine\":7}",
        "\\\\[sold\\\\](out)");

    String replay = log.replaceFirst("(?s).*replay: mvn \\S+ ([^\n]*).*", "$1").replace("'", "");
    assertHas(maven(1, "test", replay), "1 test in 1 run: 1 failed");
  }

  @Test
  void failsIfItHasSearchedNothingOrAPropertyIsBad() {
    assertHas(maven(1, "test", "-DskipTests -pl core"), "no test was searched");
    assertHas(maven(1, "test", "-Dserialize.budjet=1m -pl core"), "unknown option 'budjet'");
  }

  @Test
  void onlyNewFailuresFailAfterABaseline() {
    maven(0, "baseline", "-pl core -Dserialize.seed=1");
    assertEquals(List.of(KNOWN), shell.read(BASELINE).lines().skip(2).toList());

    edit(TEST, "class ShopTest", "\n\nclass ShopTest");
    assertHas(
        maven(0, "test", "-pl core -Dserialize.seed=500"), "1 with a known failure, 1 passed");

    // The known failure is the commoner one, and must not hide the new one.
    edit(
        TEST,
        "Both.run(tickets::sell);",
        """
        StringBuffer order = new StringBuffer();
        Both.run(() -> order.append(Thread.currentThread().getName().charAt(0)));
        Both.run(tickets::sell);
        if (tickets.left() == 0 && order.charAt(0) != 'm') throw new IllegalStateException();
        """);
    assertHas(
        maven(1, "test", "-pl core -Dserialize.seed=1"),
        "not in the baseline: shop.ShopTest#sellsOnce: java.lang.IllegalStateException in ShopTest.java");

    git("checkout", TEST);
    edit(TEST, "assertEquals(0, ", "assertEquals(7, ");
    assertHas(
        maven(1, "test", "-pl core"),
        "not in the baseline: " + KNOWN + ", even with no preemption");

    git("checkout", TEST);
    edit("core/src/main/java/shop/Tickets.java", "void sell", "synchronized void sell");
    assertHas(maven(0, "test", "-pl core"), "they no longer fail\n  " + KNOWN);
  }

  @Test
  void aBaselineHasWhatOnlySomeSeedsDoToATestWithNoThread() {
    edit(
        "five/src/test/java/shop/TaggedTest.java",
        "new Tickets().left()",
        "Math.random() < 0.2 ? 0 : 1");
    maven(0, "baseline", "-pl core,five -Dtest=TaggedTest -Dserialize.seed=1");
    assertHas(shell.read(BASELINE), "shop.TaggedTest#hasOneTicket: ");
  }

  @Test
  void searchesOnlyTheTestsThatRunAChange() {
    edit("core/src/main/java/shop/Steps.java", "number + 1", "1 + number");
    edit("core/pom.xml", "</project>", "</project>\n");

    assertHas(
        maven(0, "test", "-pl core -Dserialize.since=HEAD"),
        "150 runs  shop.ShopTest.adds",
        "1 passed, 1 left out as unchanged",
        "No test was chosen for the other changed files: core/pom.xml");
    assertHas(
        maven(1, "test", "-pl core -Dserialize.since=origin/main"),
        "cannot tell what has changed since 'origin/main'");
  }

  @Test
  void shardsShareTheTestsAndMerge() {
    for (String shard : List.of("1", "2")) {
      shell.execute(
          "",
          Maven.COMMAND,
          Maven.PLUGIN + "test",
          "-pl",
          "core",
          "-Dserialize.runs=150",
          "-Dserialize.seed=1",
          "-Dserialize.shard=" + shard + "/2",
          "-Dserialize.out=out" + shard);
    }
    List<Object> merge = List.of("-jar", Shell.JAR, "merge", "out1/summary.json");

    shell.java(merge).says("1 test in", "missing shard 2/2");
    shell.java(merge, "out2/summary.json").expect(1).says("2 tests in", "1 failed, 1 passed\n");
  }
}
