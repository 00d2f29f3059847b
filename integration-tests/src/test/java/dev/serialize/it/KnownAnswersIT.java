package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the programs with known answers through the launcher, and replays what that reports under
 * the bare agent. Each runs on every JDK that {@code TEST_JDKS} names. Without that, its name picks
 * one.
 */
class KnownAnswersIT {

  static Stream<Arguments> programs() {
    List<Known> programs =
        Known.in(
            "core",
            "jdk",
            "inside",
            "state",
            "speed",
            "libraries",
            "search",
            "wild",
            "rules",
            "fresh",
            "races",
            "memory",
            "explored",
            "io",
            "ecosystem",
            "modern",
            "bugs");
    return programs.stream()
        .flatMap(program -> jdksFor(program).map(jdk -> Arguments.of(program, jdk)));
  }

  private static Stream<Jdk> jdksFor(Known program) {
    List<Jdk> jdks = Jdk.all();
    return System.getenv("TEST_JDKS") != null
        ? jdks.stream()
        : Stream.of(jdks.get(Math.floorMod(program.name().hashCode(), jdks.size())));
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("programs")
  void endsAsItsHeaderSays(Known program, Jdk jdk) {
    Shell shell =
        Shell.on(program.folder().equals("modern") && jdk.feature() < 21 ? Jdk.modern() : jdk);
    if (program.header().containsKey("outcomes")) {
      exhausts(program, shell);
    } else if (program.get("expect").equals("pass")) {
      passes(program, shell, program.command("needs"));
    } else {
      fails(program, shell, program.command("needs"));
      if (program.header().containsKey("fixed")) {
        passes(program, shell, program.command("fixed"));
      }
    }
  }

  private static void passes(Known program, Shell shell, List<String> command) {
    long runs = Math.min(100, Long.parseLong(program.header().getOrDefault("runs", "100")));
    Result result =
        shell
            .launcher("run --seed 1 --jobs 1 --outcomes --runs " + runs + program.flags(), command)
            .expect(0);
    assertEquals(runs, result.runs());
    assertFalse(result.err().contains("new JVM"), result::err);
    if (program.header().containsKey("varies")) {
      assertTrue(result.outcomes().size() > 1, "every seed printed the same");
      Map.Entry<String, Long> latest =
          Collections.max(result.outcomes().entrySet(), Map.Entry.comparingByValue());
      assertEquals(
          latest.getKey(),
          shell
              .agent("seed=" + latest.getValue() + "," + program.options(), command)
              .expect(0)
              .out());
    }
  }

  private static void fails(Known program, Shell shell, List<String> command) {
    Result result =
        shell
            .launcher("run --seed 1 --jobs 1 --runs 5000 --shrink 0" + program.flags(), command)
            .expect(1);
    assertEquals(program.get("expect"), result.failure("kind"));
    assertFalse(
        result.err().contains("dev.serialize.") || result.err().contains("java.lang.Serialize"),
        result::err);
    Result again = shell.agent("replay=" + result.failure("schedule"), command);
    assertEquals(result.failure("message"), again.failure("message"));
  }

  private static void exhausts(Known program, Shell shell) {
    for (String strategy : program.get("strategies").split(" ", 0)) {
      Result result =
          shell
              .launcher(
                  "explore --outcomes --strategy " + strategy + program.flags(),
                  program.command("needs"))
              .expect(0);
      assertTrue(result.summary().get("complete").getAsBoolean(), result::err);
      assertEquals(Integer.parseInt(program.get("outcomes")), result.outcomes().size(), strategy);
      if (strategy.equals("reach") && program.header().containsKey("reach-runs")) {
        assertEquals(Long.parseLong(program.get("reach-runs")), result.runs());
      }
    }
  }
}
