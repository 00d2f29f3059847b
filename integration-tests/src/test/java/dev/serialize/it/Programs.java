package dev.serialize.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The programs in {@code src/test/programs}, each folder compiled once when it is first needed. */
final class Programs {
  static final Path SOURCES = Shell.ROOT.resolve("integration-tests/src/test/programs");
  static final Path LIBRARIES = Shell.ROOT.resolve("integration-tests/target/libraries");

  private static final Map<String, Path> COMPILED = new ConcurrentHashMap<>();

  private Programs() {}

  /** What follows {@code java} to run a program, named as {@code folder/Class}. */
  static List<String> named(String name, String... arguments) {
    String[] parts = name.split("/", -1);
    List<String> command = new ArrayList<>(List.of("-cp", classes(parts[0]).toString(), parts[1]));
    command.addAll(List.of(arguments));
    return command;
  }

  static Path classes(String folder) {
    return COMPILED.computeIfAbsent(folder, unused -> compile(sources(folder), ""));
  }

  static List<Path> sources(String folder) {
    try (Stream<Path> files = Files.walk(SOURCES.resolve(folder))) {
      return files.filter(file -> file.toString().endsWith(".java")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The class path of jars that the build has fetched, by their file names without the ending. */
  static String libraries(String names) {
    return Arrays.stream(names.split(" +", 0))
        .map(name -> LIBRARIES.resolve(name + ".jar").toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** Returns a new folder with the classes. */
  static Path compile(List<Path> sources, String classPath) {
    Path classes = Shell.on(Jdk.BUILDING).folder();
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-g",
                "-nowarn",
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-d",
                classes.toString(),
                "-cp",
                classPath.isEmpty() ? classes.toString() : classPath));
    sources.forEach(source -> arguments.add(source.toString()));
    if (sources.stream().anyMatch(source -> source.startsWith(SOURCES.resolve("modern")))) {
      Jdk oldest =
          Jdk.all().stream().filter(jdk -> jdk.feature() >= 21).findFirst().orElseGet(Jdk::modern);
      Shell.on(oldest).execute("", oldest.tool("javac"), arguments).expect(0);
    } else {
      arguments.addAll(0, List.of("-source", "17", "-target", "17"));
      ByteArrayOutputStream errors = new ByteArrayOutputStream();
      int status =
          ToolProvider.getSystemJavaCompiler()
              .run(null, null, errors, arguments.toArray(new String[0]));
      assertEquals(0, status, () -> errors.toString(UTF_8));
    }
    return classes;
  }
}
