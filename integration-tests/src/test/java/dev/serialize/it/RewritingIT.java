package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rewritten classes are valid, whatever made them and however large they are. */
class RewritingIT {
  /** The first three are from before Java 5, with subroutines and without frames. */
  private static final String JARS =
      "antlr-2.7.7 commons-collections-2.1 log4j-1.2.15 guava-33.4.8-jre failureaccess-1.0.3 h2-2.3.232 lucene-core-9.12.1 kotlin-stdlib-2.1.0 kotlinx-coroutines-core-jvm-1.10.2";

  @Tag("ci")
  @Test
  void theJvmVerifiesEveryClassOfLargeJars() {
    String path = Programs.libraries(JARS);
    String classPath =
        String.join(File.pathSeparator, Shell.JAR.toString(), Shell.TESTS.toString(), path);
    Result result =
        Shell.on(Jdk.fastest())
            .java(
                "-javaagent:" + Shell.JAR + "=tests",
                "-cp",
                classPath,
                Verifier.class.getName(),
                List.of(path.split(File.pathSeparator, -1)))
            .expect(0);
    Matcher report = Pattern.compile("(\\d+) verified\\s+PASS\\s+").matcher(result.out());
    assertTrue(report.matches(), result::out);
    assertTrue(Integer.parseInt(report.group(1)) > 7000, result::out);
  }

  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void theJdksOwnClassesVerifyToo(Jdk jdk) {
    List<String> flags =
        List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal");
    for (String program : List.of("jdk/Toolbox", "io/HttpOnLoopback")) {
      Shell.on(jdk)
          .agent("seed=1", Stream.concat(flags.stream(), Programs.named(program).stream()).toList())
          .expect(0);
    }
  }

  private static List<String> large(Shell shell, String statement, int times) {
    String source =
        "public class Large { static int x; static volatile int v; public static void main(String[] a) { int n;"
            + statement.repeat(times)
            + "} }";
    return List.of(
        "-cp",
        Programs.compile(List.of(shell.write("Large.java", source)), "").toString(),
        "Large");
  }

  @Tag("ci")
  @Test
  void aMethodThatCannotHoldAllHooksSaysWhichItLacks() {
    Shell shell = Shell.on(Jdk.BUILDING);
    shell
        .launcher("explore", large(shell, "n = x;", 14000))
        .expect(3)
        .says("Large.main is too large for switch points at plain accesses");
  }

  @Tag("ci")
  @Test
  void aClassThatCannotBeRewrittenIsNoPass() {
    Shell shell = Shell.on(Jdk.BUILDING);
    shell
        .agent("seed=1", large(shell, "n = v;", 16000))
        .expect(3)
        .says("class Large could not be rewritten");
  }

  /** One that is rewritten as it loads, and that the rewriter needs, would be circular. */
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void theRewriterLoadsNoClassThatItRewrites(Jdk jdk) {
    Path classes = Programs.compileOnce(Programs.sources("rewriter"), Shell.JAR.toString(), 17);
    List<String> lines =
        Shell.on(jdk)
            .java(
                "-Xlog:class+load:stdout:none",
                "-javaagent:" + Shell.JAR + "=tests",
                "-cp",
                classes,
                "dev.serialize.internal.rewrite.RewriteTheJdk")
            .expect(0)
            .out()
            .lines()
            .toList();
    assertTrue(lines.contains("rewritten java.util.Timer"));
    assertEquals(
        List.of(),
        lines.subList(lines.indexOf("begin"), lines.indexOf("end")).stream()
            .filter(line -> lines.contains("rewritten " + line.split(" ", 2)[0]))
            .toList());
  }
}
