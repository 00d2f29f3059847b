package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Unedited tests end under Serialize as their frameworks and extensions would have them end. */
@Tag("ci")
class FrameworksIT {
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#newest")
  void jupiter(Jdk jdk) {
    Frameworks tests = new Frameworks(Shell.on(jdk));
    Frameworks.assertEndAsNamed(
        27,
        tests.run(
            "serialize.runs=60", "JupiterCases:Extended,Made,Template,Ordered,BrokenSetUp,Plain"));
    tests.assertHas("failsInTheExtensionsCheck(ExecutorService)", "message", "tasks left");
    tests.assertHas("failsATimeoutInModelTime", "message", "timed out after 60 seconds");
    tests.assertHas("failsByDeadlockUnderATimeout", "message", "deadlock: ");
    tests.assertHas("failsByLivelock", "message", "livelock: ");
    tests.assertHas("failsForEver", "message", "dormancy: ");
    tests.assertHas("failsWithItsClass", "message", "broken");
    tests.assertHas("seesWhatWasAdded", "warnings", "it fails on its own");
    assertEquals("60", tests.text("seesWhatWasAdded", "runs"));
    assertEquals("1", tests.text("hasOnlyAWatcher", "runs"));
    assertFalse(tests.text("failsUnlocked", "text").contains("org.junit.platform"));
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#oldest")
  void olderFrameworks(Jdk jdk) {
    Frameworks tests = new Frameworks(Shell.on(jdk));
    Frameworks.assertEndAsNamed(
        16, tests.run("serialize.runs=60", "OlderCases:Four,Rows,Three,Ng,failsByAnUnusedStub"));
    tests.assertHas("failsInARule", "message", "collected");
    tests.assertHas(
        "failsInOneRow(boolean)", "message", "expected [2] but found [1] at OlderCases.java:");
    tests.assertHas("failsInOneRow(boolean)", "message", "in [1] false");
    assertEquals("60", tests.text("hasItsRow[1]", "runs"));
    assertEquals("[]", tests.test("usesTheRulesPool").get("warnings").toString());
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#middle")
  void libraries(Jdk jdk) {
    Frameworks tests = new Frameworks(Shell.on(jdk));
    Frameworks.assertEndAsNamed(
        12,
        tests.run(
            "serialize.runs=50",
            "LibraryCases:Generating$One,Generating$Any,Generating$Two,Spring,Mocks,Others"));
    tests.assertHas("failsBehindAsync", "message", "expected: not equal");
    tests.assertHas("failsSoftly", "message", "expected: 2");
    tests.assertHas("failsByAnUnusedStub", "message", "UnnecessaryStubbingException");
    tests.assertHas("definesANewOneEachTime", "warnings", "new class loader");
    for (String quick : List.of("definesOne", "definesAnother", "hasFreshBeans", "awaits")) {
      assertFalse(tests.test(quick).toString().contains("new class loader"), quick);
    }
  }

  @Test
  void aBuildThatLeavesOutTheEngineIsServedByTheExtensionOrWarned() {
    Frameworks tests = new Frameworks(Shell.on(Jdk.fastest()));
    String jupiter = "serialize.runs=60 engine=junit-jupiter";
    Frameworks.assertEndAsNamed(
        9,
        tests.run(
            jupiter + " junit.jupiter.extensions.autodetection.enabled=true", "JupiterCases:Made"));
    assertEquals("60", tests.text("lockedAgain", "runs"));
    tests
        .run(jupiter, "SummaryCases:Passing")
        .says("it ran without Serialize", "3 without a verdict");
  }

  @Test
  void testsThatBearOnEachOtherEndAsOnAPlainJvm() {
    Frameworks tests = new Frameworks(Shell.on(Jdk.fastest()));
    // With no seed each test would draw its own, and the rows would come in as many orders.
    Frameworks.assertEndAsNamed(
        9, tests.run("serialize.seed=", "JupiterCases:Unordered,CheckedAsAWhole,Interfering"));
    tests.assertHas("(all its tests in one run)", "message", "expected: <0> but was: <1>");
  }

  @Test
  void toNameASuiteIsToNameItsClasses() {
    Frameworks tests = new Frameworks(Shell.on(Jdk.fastest()));
    Frameworks.assertEndAsNamed(
        9, tests.run("serialize.runs=60 serialize.classes=*All", "JupiterCases:All"));
    assertEquals("60", tests.text("lockedAgain", "runs"));
  }
}
