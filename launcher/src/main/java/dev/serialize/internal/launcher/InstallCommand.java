package dev.serialize.internal.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code serialize install}: makes this jar the dependency and both plugins. */
final class InstallCommand extends Command {
  private static final String POM = "/META-INF/maven/dev.serialize/serialize/pom.xml";
  private static final String JAR = "serialize";

  private final String version = String.valueOf(Main.class.getPackage().getImplementationVersion());

  InstallCommand() {
    super(
        "install",
        "[REPOSITORY]",
        "Puts this jar and its Maven and Gradle plugins into ~/.m2/repository, or into another.");
  }

  @Override
  int execute(Invocation invocation) throws IOException {
    List<String> words = invocation.operands();
    if (words.size() + invocation.javaArguments().size() > Math.min(1, words.size())) {
      throw new UsageException("install takes one folder at most");
    }
    Path repository =
        words.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".m2", "repository")
            : ComponentCommand.path(words.get(0));
    String pom;
    try (InputStream in = requireNonNull(InstallCommand.class.getResourceAsStream(POM))) {
      pom = new String(in.readAllBytes(), UTF_8);
    }
    String marker =
        pom.replace("<packaging>jar", "<packaging>pom")
            .replace(
                "<dependencies/>",
                "<dependencies><dependency>"
                    + names(JAR)
                    + "<version>"
                    + version
                    + "</version></dependency></dependencies>");
    install(repository, JAR, pom);
    install(repository, "serialize-maven-plugin", pom);
    install(repository, "dev.serialize.gradle.plugin", marker);
    Console.say("installed " + version + " in " + Text.plain(repository.toString()));
    return 0;
  }

  private static String names(String artifact) {
    return "<groupId>dev.serialize</groupId><artifactId>" + artifact + "</artifactId>";
  }

  private void install(Path repository, String artifact, String pom) {
    Path versions = repository.resolve("dev/serialize/" + artifact);
    String stem = version + "/" + artifact + "-" + version;
    TextFiles.write(
        versions.resolve(stem + ".pom"),
        pom.replaceFirst("<artifactId>" + JAR, "<artifactId>" + artifact));
    Path jar = versions.resolve(stem + ".jar");
    try (Stream<Path> folders = Files.list(versions)) {
      if (pom.contains("<packaging>jar")) {
        Files.copy(Commands.jar(), jar, StandardCopyOption.REPLACE_EXISTING);
      }
      // From this Maven knows the version of a plugin that is named without one.
      TextFiles.write(
          versions.resolve("maven-metadata-local.xml"),
          folders
              .filter(Files::isDirectory)
              .map(folder -> "<version>" + folder.getFileName() + "</version>")
              .collect(
                  Collectors.joining(
                      "",
                      "<metadata>"
                          + names(artifact)
                          + "<versioning><release>"
                          + version
                          + "</release><versions>",
                      "</versions></versioning></metadata>\n")));
    } catch (IOException e) {
      throw UsageException.of("write", jar, e);
    }
  }
}
