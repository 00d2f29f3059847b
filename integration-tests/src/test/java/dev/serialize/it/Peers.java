package dev.serialize.it;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fray and Lincheck, fetched from Maven Central into {@code target/peers} when first needed. */
final class Peers {
  private static final String FRAY = "0.9.2";
  private static final Path HOME = Shell.ROOT.resolve("integration-tests/target/peers");

  private Peers() {}

  /** The command that runs a program, named as {@code folder/Class}, under Fray. Linux only. */
  static List<String> fray(String program, String... options) throws IOException {
    return fray(Programs.named(program), options);
  }

  /** Takes {@code -cp PATH CLASS}. */
  static List<String> fray(List<String> program, String... options) throws IOException {
    List<String> core = Artifacts.fetch("org.pastalab.fray:fray-core:" + FRAY);
    Path runtime = HOME.resolve("fray-jdk");
    if (!Files.exists(runtime)) {
      linkRuntime(runtime);
    }

    List<String> command =
        new ArrayList<>(
            List.of(
                runtime.resolve("bin/java").toString(),
                "-ea",
                "-agentpath:" + HOME.resolve("libjvmti.so"),
                "-javaagent:" + named(core, "fray-instrumentation-agent")));
    command.addAll(
        List.of(
            "-cp",
            String.join(File.pathSeparator, core),
            "org.pastalab.fray.core.MainKt",
            "--run-config",
            "cli",
            "-o",
            "fray-out"));
    command.addAll(
        List.of("--classpath", program.get(1), "--clazz", program.get(2), "--method", "main"));
    command.addAll(List.of(options));
    return command;
  }

  /** Fray needs a JDK of its own, which its jlink plugin makes. */
  private static void linkRuntime(Path runtime) throws IOException {
    Files.createDirectories(HOME);
    try (JarFile jar =
        new JarFile(
            named(
                Artifacts.fetch("org.pastalab.fray:fray-jvmti-linux-x8664:" + FRAY),
                "fray-jvmti"))) {
      Files.copy(
          jar.getInputStream(jar.getEntry("libjvmti.so")),
          HOME.resolve("libjvmti.so"),
          StandardCopyOption.REPLACE_EXISTING);
    }
    List<String> plugin =
        Artifacts.fetch("org.pastalab.fray.instrumentation:fray-instrumentation-jdk:" + FRAY);
    String path = String.join(File.pathSeparator, plugin);
    Shell shell = Shell.on(Jdk.modern());
    String modules =
        shell
            .java("--list-modules")
            .out()
            .lines()
            .map(line -> line.replaceFirst("@.*", ""))
            .filter(name -> !name.matches("jdk\\.(jlink|jpackage)"))
            .collect(Collectors.joining(","));
    List<String> tool =
        List.of(
            "-J-javaagent:" + named(plugin, "fray-instrumentation-jdk"),
            "-J--module-path=" + path,
            "-J--class-path=" + path,
            "-J--add-modules=org.pastalab.fray.instrumentation.jdk");
    shell
        .execute(
            "",
            shell.jdk().tool("jlink"),
            tool,
            "--add-modules=" + modules,
            "--output=" + runtime,
            "--release-info",
            "add:IMPLEMENTOR=Fray",
            "--fray-instrumentation")
        .expect(0);
  }

  private static String named(List<String> jars, String artifact) {
    return jars.stream()
        .filter(jar -> Path.of(jar).getFileName().toString().startsWith(artifact))
        .findFirst()
        .orElseThrow();
  }

  /** What follows {@code java} to run a main class of the folder {@code peers} under Lincheck. */
  static List<String> lincheck(String... mainAndArguments) throws IOException {
    String path =
        Stream.of(
                Artifacts.fetch("org.jetbrains.lincheck:lincheck:3.7").stream(),
                Stream.of("core", "speed").map(folder -> Programs.classes(folder).toString()),
                Stream.of(Components.CLASSES.toString(), Programs.libraries("jctools-core-4.0.5")))
            .flatMap(entries -> entries)
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command =
        new ArrayList<>(
            List.of(
                "-ea",
                "-cp",
                path + File.pathSeparator + Programs.compile(Programs.sources("peers"), path)));
    command.addAll(List.of(mainAndArguments));
    return command;
  }
}
