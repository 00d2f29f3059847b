package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.util.Arrays;
import java.util.List;

/** Runs the tests of the folder {@code frameworks}, which know nothing of Serialize. */
record Frameworks(Shell shell) {
  private static final String LIBRARIES =
      Shell.JAR
          + File.pathSeparator
          + Programs.libraries(
              "hamcrest-3.0 junit-platform-console-standalone-1.14.5 mockito-core-5.24.0 mockito-junit-jupiter-5.24.0"
                  + " byte-buddy-1.17.7 byte-buddy-agent-1.17.7 objenesis-3.3 assertj-core-3.27.7 awaitility-4.2.2 asm-9.4"
                  + " junit-pioneer-2.3.0 testng-engine-1.0.6 testng-7.11.0 jcommander-1.83 slf4j-api-2.0.17 spring-aop-6.2.19"
                  + " spring-beans-6.2.19 spring-context-6.2.19 spring-core-6.2.19 spring-expression-6.2.19 spring-jcl-6.2.19"
                  + " spring-test-6.2.19 kotlin-stdlib-2.1.0 kotlinx-coroutines-core-jvm-1.10.2");
  static final String CLASS_PATH =
      LIBRARIES + File.pathSeparator + Programs.compile(Programs.sources("frameworks"), LIBRARIES);

  /**
   * Takes properties with spaces between them, and names of classes as {@code Outer:First,Second}.
   */
  Result run(String properties, String classes) {
    return shell.java(arguments(properties, classes)).expect(0);
  }

  static List<Object> arguments(String properties, String classes) {
    String[] parts = classes.split("[:,]", -1);
    return List.of(
        "-Dserialize.classes=*Cases",
        "-Dserialize.seed=1",
        "-Dserialize.shrink=0",
        Arrays.stream(properties.split(" ", 0)).map(property -> "-D" + property).toList(),
        "-cp",
        CLASS_PATH,
        "RunClasses",
        Arrays.stream(parts).skip(1).map(inner -> parts[0] + "$" + inner).toList());
  }

  JsonObject summary() {
    return JsonParser.parseString(shell.read("serialize-out/summary.json")).getAsJsonObject();
  }

  /** The entry of the summary whose name ends so. */
  JsonObject test(String name) {
    return summary().getAsJsonArray("tests").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(test -> test.get("name").getAsString().endsWith(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError(name + " is not in " + summary()));
  }

  String text(String name, String field) {
    return test(name).get(field).getAsString();
  }

  void assertHas(String name, String field, String part) {
    assertTrue(String.valueOf(test(name).get(field)).contains(part), () -> test(name).toString());
  }

  /** A test's name says how it must end. No failure may be for want of a verdict. */
  static void assertEndAsNamed(int count, Result result) {
    for (String line : result.out().lines().toList()) {
      String status =
          line.startsWith("fails")
              ? " FAILED "
              : line.startsWith("aborts")
                  ? " ABORTED "
                  : line.startsWith("skips") ? " SKIPPED " : " SUCCESSFUL ";
      assertTrue(
          line.contains(status)
              && !line.contains("inconclusive")
              && !line.contains("did not happen again"),
          line);
    }
    assertEquals(count, result.out().lines().count(), result::out);
  }
}
