package dev.serialize.it;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The classes that the tests of the component tools share, compiled once. */
final class Components {
  static final Path SOURCES = Programs.SOURCES.resolve("components");
  static final Path EXAMPLES = Shell.ROOT.resolve("examples");

  static final Path CLASSES =
      Programs.compile(
          Stream.of(
                  Programs.sources("components/cases").stream(),
                  Stream.of("ApiUses", "SafetyUses", "cases/outward/Outward")
                      .map(name -> SOURCES.resolve(name + ".java")),
                  Stream.of(
                          "monitor/Buffer",
                          "monitor/ExploreBuffer",
                          "script/ReadersWriters",
                          "script/WriterWaits",
                          "review/Account",
                          "threadsafe/Wallet")
                      .map(name -> EXAMPLES.resolve(name + ".java")))
              .flatMap(paths -> paths)
              .toList(),
          Shell.JAR.toString());

  /** Apart from the examples, whose mutants they load. */
  static final Path STUDIES =
      Programs.compile(Programs.sources("components/studies"), Shell.JAR.toString());

  private Components() {}

  /** Runs one of the commands on these classes, with a summary. */
  static Result command(Shell shell, String command, Object... arguments) {
    return shell.java(
        "-jar", Shell.JAR, command, "-cp", CLASSES, "--json", "summary.json", List.of(arguments));
  }

  /** Runs a main class that uses the Java API, and returns the lines that it prints. */
  static List<String> main(Jdk jdk, Path classes, String name, Object... arguments) {
    Shell shell = Shell.on(jdk);
    // A loader ignores a folder on its path that did not exist when the JVM began.
    shell.write("mutants/empty", "");
    String classPath = classes + File.pathSeparator + "mutants";
    return shell
        .java(
            "-XX:TieredStopAtLevel=1",
            "-javaagent:" + Shell.JAR + "=tests",
            "-cp",
            classPath,
            name,
            List.of(arguments))
        .expect(0)
        .out()
        .lines()
        .toList();
  }
}
