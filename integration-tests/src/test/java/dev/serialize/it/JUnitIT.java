package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The extension and the plain API, under JUnit's own launcher and under Maven. */
class JUnitIT {
  private static final String LIBRARIES =
      Shell.JAR
          + File.pathSeparator
          + Programs.libraries(
              "junit-platform-console-standalone-1.14.5 mockito-core-5.24.0 mockito-junit-jupiter-5.24.0 byte-buddy-1.17.7 byte-buddy-agent-1.17.7 objenesis-3.3");

  private static String classPath;

  @BeforeAll
  static void compile() {
    classPath =
        LIBRARIES + File.pathSeparator + Programs.compile(Programs.sources("junit"), LIBRARIES);
  }

  private static String lineOf(Result result, String test) {
    return result
        .out()
        .lines()
        .filter(line -> line.startsWith(test))
        .findFirst()
        .orElseThrow(() -> new AssertionError(result.out()));
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void eachTestEndsAsItsNameSaysEvenInParallel(Jdk jdk) {
    Shell shell = Shell.on(jdk);
    List<String> properties =
        List.of(
            "-Djunit.jupiter.extensions.autodetection.enabled=true",
            "-Dserialize.classes=*Unmarked",
            "-Dserialize.shrink=0",
            "-Djunit.jupiter.execution.parallel.enabled=true",
            "-Djunit.jupiter.execution.parallel.mode.default=concurrent");
    Result result =
        shell
            .java(
                properties,
                "-cp",
                classPath,
                "RunCases",
                "Basics",
                "WholeClass",
                "OnceOnly",
                "Mocked",
                "Unmarked",
                "PlainApi")
            .expect(0);
    assertEquals(29, result.out().lines().count(), result::out);
    result
        .out()
        .lines()
        .forEach(
            line ->
                assertTrue(
                    line.contains(
                        line.startsWith("fails")
                            ? " FAILED "
                            : line.startsWith("aborts") ? " ABORTED " : " SUCCESSFUL "),
                    line));
    assertTrue(
        lineOf(result, "failsByDeadlock")
            .matches(".*deadlock with seed (\\d+).*@Interleaved\\(seed = \\1L?, runs = 1\\).*"),
        result::out);
    result.says("left a thread behind: \"pool-1-thread-1\"");
    assertEquals("x".repeat(20), shell.read("before-all"));
    assertEquals("x".repeat(25), shell.read("after-each"));
  }

  @Tag("ci")
  @Test
  void propertiesOverrideAttributesAndTheAgentLineAvoidsTheWarning() {
    Shell shell = Shell.on(Jdk.fastest());
    Result result =
        shell
            .java(
                "-javaagent:" + Shell.JAR + "=tests",
                "-Dserialize.runs=2",
                "-Dserialize.shrink=0",
                "-cp",
                classPath,
                "RunCases",
                "Basics")
            .expect(0);
    assertEquals("xx", shell.read("after-each"));
    assertFalse(result.err().contains("WARNING"), result::err);
  }

  @Test
  void aTestFailsIfTheAgentCannotAttach() {
    Result result =
        Shell.on(Jdk.BUILDING)
            .java("-XX:+DisableAttachMechanism", "-cp", classPath, "RunCases", "OnceOnly")
            .expect(0);
    assertTrue(
        lineOf(result, "seesItsValue")
            .matches(".* FAILED .*could not attach.*-javaagent:.*=tests.*"),
        result::out);
  }

  /** The sample is built elsewhere, against the jar and its pom as they are installed. */
  @Tag("ci")
  @ParameterizedTest
  @ValueSource(strings = {"5.14.5", "6.0.3"})
  void theSampleProjectBuilds(String junit) throws IOException {
    Shell shell = Shell.on(Jdk.BUILDING);
    shell.execute("", "cp", "-R", Shell.ROOT.resolve("examples/junit") + "/.", ".").expect(0);
    Maven.prepare(shell);
    Result result =
        shell
            .execute("", Maven.COMMAND, "test", "-Djunit.version=" + junit, "-Dhasty=true")
            .expect(1);
    assertTrue(
        result.out().contains("Tests run: 4, Failures: 1, Errors: 0, Skipped: 0"), result::out);
    assertTrue(
        result.out().contains("hasteSellsItTwice") && result.out().contains("To replay"),
        result::out);
  }
}
