package dev.serialize.it;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A JDK on this machine. */
record Jdk(Path home, int feature) {
  static final Jdk BUILDING =
      new Jdk(Path.of(System.getProperty("java.home")), Runtime.version().feature());

  /**
   * The newest JDK from 21 on, if there is one: {@code JDK21_HOME}, or one beside the building JDK.
   */
  static final Optional<Jdk> MODERN = findModern();

  /** The building JDK and the modern one. */
  static List<Jdk> all() {
    return Stream.concat(Stream.of(BUILDING), MODERN.stream()).distinct().toList();
  }

  /** For what does not depend on the JDK: the one that has fibers, if any has. */
  static Jdk fastest() {
    return MODERN.orElse(BUILDING);
  }

  /** Skips the calling test if there is none. */
  static Jdk modern() {
    assumeTrue(MODERN.isPresent(), "needs a JDK 21 or later");
    return MODERN.orElseThrow();
  }

  String tool(String name) {
    return home.resolve("bin").resolve(name).toString();
  }

  private static Optional<Jdk> findModern() {
    String named = System.getenv("JDK21_HOME");
    try (Stream<Path> homes =
        named != null ? Stream.of(Path.of(named)) : Files.list(BUILDING.home.getParent())) {
      return homes
          .flatMap(home -> read(home).stream())
          .filter(jdk -> jdk.feature >= 21)
          .max(Comparator.comparingInt(Jdk::feature));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
