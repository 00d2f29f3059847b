package dev.serialize.internal.build;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says which jars a project's tests need beside their own, to be searched. */
public final class Engines {
  private static final String PLATFORM = "org.junit.platform:junit-platform-";
  private static final String JUPITER = "org.junit.jupiter:junit-jupiter";
  private static final String VINTAGE = "org.junit.vintage:junit-vintage-engine";
  private static final String JUNIT_4 = "junit:junit";
  private static final String TESTNG = "org.testng:testng";

  /** For a project that has no JUnit Platform, or one without sessions. */
  private static final String NEWEST = "1.14.5";

  private Engines() {}

  /**
   * Both maps go from {@code group:artifact} to a version. A jar in the result comes without its
   * dependencies, and takes the place of the project's own of that name.
   */
  public static Map<String, String> neededBeside(Map<String, String> present) {
    Map<String, String> needed = new TreeMap<>();
    String own = present.getOrDefault(PLATFORM + "commons", "0");
    String platform = isBefore(own, 1, 8) ? NEWEST : own;
    String jupiter = platform.replaceFirst("^1\\.", "5.");
    for (String name : present.keySet()) {
      if (!platform.equals(own) && (name.startsWith(PLATFORM) || name.startsWith(JUPITER))) {
        needed.put(name, name.startsWith(PLATFORM) ? platform : jupiter);
      }
    }
    // That one stood in for Surefire's own provider, and has no later versions.
    needed.remove(PLATFORM + "surefire-provider");
    Stream.of("commons", "engine", "launcher").forEach(jar -> needed.put(PLATFORM + jar, platform));
    Stream.of("-api", "-engine").forEach(jar -> needed.put(JUPITER + jar, jupiter));
    if (!platform.equals(own)) {
      needed.put("org.opentest4j:opentest4j", "1.3.0");
    }
    if (present.containsKey(JUNIT_4)) {
      needed.put(VINTAGE, jupiter);
      if (isBefore(present.get(JUNIT_4), 4, 12)) {
        needed.put(JUNIT_4, "4.13.2");
      }
      if (!present.containsKey("org.hamcrest:hamcrest")) {
        needed.put("org.hamcrest:hamcrest-core", hamcrestBeside(present));
      }
    }
    if (present.containsKey(TESTNG)) {
      needed.put(
          "org.junit.support:testng-engine",
          present.getOrDefault("org.junit.support:testng-engine", "1.0.6"));
      if (isBefore(present.get(TESTNG), 6, 14, 3)) {
        needed.put(TESTNG, "6.14.3");
      }
    }
    needed.entrySet().removeAll(present.entrySet());
    return needed;
  }

  private static String hamcrestBeside(Map<String, String> present) {
    String own = present.getOrDefault("org.hamcrest:hamcrest-core", "0");
    return isBefore(own, 1, 3) ? "1.3" : own;
  }

  private static boolean isBefore(String version, int... least) {
    int[] numbers =
        Pattern.compile("\\d{1,9}")
            .matcher(version)
            .results()
            .mapToInt(number -> Integer.parseInt(number.group()))
            .toArray();
    return Arrays.compare(numbers, least) < 0;
  }
}
