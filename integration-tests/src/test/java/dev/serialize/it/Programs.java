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
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The programs in {@code src/test/programs}, each folder compiled once when it is first needed. */
final class Programs {
  static final Path SOURCES = Shell.ROOT.resolve("integration-tests/src/test/programs");
  static final Path LIBRARIES = Shell.ROOT.resolve("integration-tests/target/libraries");

  private static final String KOTLIN =
      "kotlin-stdlib-2.3.0 kotlinx-coroutines-core-jvm-1.10.2 kotlinx-coroutines-test-jvm-1.10.2";
  private static final String KOTLIN_COMPILER =
      "kotlin-compiler-embeddable-2.3.0 kotlin-daemon-embeddable-2.3.0 kotlin-script-runtime-2.3.0 kotlin-reflect-1.6.10 annotations-13.0";

  private static final Map<List<Object>, Compilation> COMPILED = new ConcurrentHashMap<>();

  private Programs() {}

  /** What follows {@code java} to run a program, named as {@code folder/Class}. */
  static List<String> named(String name, String... arguments) {
    String[] parts = name.split("/", -1);
    List<String> command = new ArrayList<>(List.of("-cp", classes(parts[0]).toString(), parts[1]));
    command.addAll(List.of(arguments));
    return command;
  }

  /** The classes of a folder's programs, but for those that need a library or a newer JDK. */
  static Path classes(String folder) {
    return once(
        List.of(folder),
        () ->
            compile(
                sources(folder).stream()
                    .filter(source -> Known.read(source).needsOnlyJava17())
                    .toList(),
                ""));
  }

  /** The class path of a folder of Kotlin programs. The compiler is slow, so it takes them all. */
  static String kotlin(String folder) {
    Path classes = once(List.of(folder), () -> compileKotlin(SOURCES.resolve(folder)));
    return classes + File.pathSeparator + libraries(KOTLIN);
  }

  private static Path compileKotlin(Path sources) {
    Shell shell = Shell.on(Jdk.BUILDING);
    Path classes = shell.folder();
    shell
        .java(
            "-XX:TieredStopAtLevel=1",
            "-cp",
            libraries(KOTLIN + " " + KOTLIN_COMPILER),
            "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler",
            List.of("-no-stdlib", "-no-reflect", "-nowarn", "-jvm-target", "17"),
            List.of("-cp", libraries(KOTLIN), "-d", classes, sources))
        .expect(0);
    return classes;
  }

  /** Compiles for that release of the JDK, unless that has been done. */
  static Path compileOnce(List<Path> sources, String classPath, int release) {
    return once(List.of(sources, classPath), () -> compile(sources, classPath, release));
  }

  private static Path once(List<Object> key, Supplier<Path> compiler) {
    return COMPILED.computeIfAbsent(key, unused -> new Compilation()).get(compiler);
  }

  /** A lock for each compilation, so that a test waits only for the one that it needs. */
  private static final class Compilation {
    private Path classes;

    synchronized Path get(Supplier<Path> compiler) {
      if (classes == null) {
        classes = compiler.get();
      }
      return classes;
    }
  }

  static List<Path> sources(String folder) {
    try (Stream<Path> files = Files.walk(SOURCES.resolve(folder))) {
      return files.filter(file -> file.toString().matches(".*\\.(java|kt)")).sorted().toList();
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
    return compile(sources, classPath, 17);
  }

  private static Path compile(List<Path> sources, String classPath, int release) {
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
    if (release > 17) {
      Jdk oldest =
          Jdk.all().stream().filter(jdk -> jdk.feature() >= release).findFirst().orElseThrow();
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
