package dev.serialize.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Fetches libraries from Maven Central, for the benchmarks and for tests that need one release. */
final class Artifacts {
  private static final Path HOME = Shell.ROOT.resolve("integration-tests/target/fetched");

  private Artifacts() {}

  /**
   * Takes {@code group:artifact:version[:classifier]}, and returns those jars and all they need.
   */
  static List<String> fetch(String... coordinates) throws IOException {
    Path folder = HOME.resolve(coordinates[0].split(":", -1)[1] + List.of(coordinates).hashCode());
    if (!Files.exists(folder)) {
      StringBuilder pom =
          new StringBuilder(
              "<project><modelVersion>4.0.0</modelVersion><groupId>x</groupId><artifactId>x</artifactId><version>1</version><dependencies>");
      for (String artifact : coordinates) {
        String[] parts = (artifact + ":").split(":", -1);
        pom.append(
            "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version><classifier>%s</classifier></dependency>"
                .formatted(parts[0], parts[1], parts[2], parts[3]));
      }
      Shell shell = Shell.on(Jdk.BUILDING);
      shell.write("pom.xml", pom + "</dependencies></project>");
      shell
          .execute(
              "",
              "mvn",
              "-B",
              "-q",
              "dependency:copy-dependencies",
              "-DincludeScope=runtime",
              "-DoutputDirectory=" + folder)
          .expect(0);
    }
    try (Stream<Path> jars = Files.list(folder)) {
      return jars.map(Path::toString).sorted().toList();
    }
  }
}
