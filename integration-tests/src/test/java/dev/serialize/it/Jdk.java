package dev.serialize.it;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JDK on this machine. */
record Jdk(Path home, int feature) {
  static final Jdk BUILDING =
      new Jdk(Path.of(System.getProperty("java.home")), Runtime.version().feature());

  private static final List<Jdk> ALL = find();

  /** One of each release, the oldest first: the building JDK, and those in {@code TEST_JDKS}. */
  static List<Jdk> all() {
    return ALL;
  }

  /** For a long test that depends little on the JDK. {@code -DeveryJdk} gives it all of them. */
  static List<Jdk> oldest() {
    return only(0);
  }

  static List<Jdk> middle() {
    return only(ALL.size() / 2);
  }

  static List<Jdk> newest() {
    return only(ALL.size() - 1);
  }

  static List<Jdk> oldestAndNewest() {
    return only(0, ALL.size() - 1);
  }

  private static List<Jdk> only(int... indices) {
    return Boolean.getBoolean("everyJdk")
        ? ALL
        : Arrays.stream(indices).distinct().mapToObj(ALL::get).toList();
  }

  /** For what does not depend on the JDK: the newest, which has fibers if any has. */
  static Jdk fastest() {
    return ALL.get(ALL.size() - 1);
  }

  /** Skips the calling test if there is none from 21 on. */
  static Jdk modern() {
    assumeTrue(fastest().feature >= 21, "needs a JDK 21 or later");
    return fastest();
  }

  String tool(String name) {
    return home.resolve("bin").resolve(name).toString();
  }

  private static List<Jdk> find() {
    Map<Integer, Jdk> byRelease = new TreeMap<>();
    Arrays.stream(System.getenv().getOrDefault("TEST_JDKS", "").split(File.pathSeparator))
        .flatMap(home -> read(Path.of(home)).stream())
        .filter(jdk -> jdk.feature >= 17)
        .forEach(jdk -> byRelease.put(jdk.feature, jdk));
    byRelease.put(BUILDING.feature, BUILDING);
    return List.copyOf(byRelease.values());
  }

  private static Optional<Jdk> read(Path home) {
    try {
      Matcher version =
          Pattern.compile("JAVA_VERSION=\"(\\d+)")
              .matcher(Files.readString(home.resolve("release")));
      return version.find() && Files.exists(home.resolve("bin/javac"))
          ? Optional.of(new Jdk(home.toRealPath(), Integer.parseInt(version.group(1))))
          : Optional.empty();
    } catch (IOException notAJdk) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return "JDK " + feature;
  }
}
