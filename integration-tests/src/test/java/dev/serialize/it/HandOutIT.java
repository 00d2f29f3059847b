package dev.serialize.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Each way in, for someone who has only the repository's address or only the jar. The other tests
 * of builds all use what the jar has installed of itself.
 */
@Tag("ci")
class HandOutIT {
  private final Shell shell = Shell.on(Jdk.BUILDING);

  /** A local repository that has everything but Serialize. */
  private List<String> mavenWithoutSerialize() throws IOException {
    Path own = Files.createDirectories(shell.folder().resolve("repository"));
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("maven.repository")))) {
      for (Path group : groups.filter(each -> !each.endsWith("dev")).toList()) {
        Files.createSymbolicLink(own.resolve(group.getFileName()), group);
      }
    }
    Files.createDirectories(shell.folder().resolve(".mvn"));
    shell.execute("", "cp", "-R", Shell.ROOT.resolve("examples"), ".").expect(0);
    return List.of(Maven.COMMAND.get(0), "-B", "-q", "-Dmaven.repo.local=" + own);
  }

  private void assertFindsTheBug(List<String> maven, String... words) {
    Result result = shell.execute("", maven, "-Dserialize.shrink=0", List.of(words)).expect(1);
    assertTrue((result.out() + result.err()).contains("serialize: see "), result::out);
  }

  @Test
  void aCloneBuildsTheSameJarAndItsPluginWorks() throws IOException {
    Result changes = shell.execute("", "git", "-C", Shell.ROOT, "status", "--porcelain");
    assumeTrue(changes.status() == 0 && changes.out().isEmpty(), "needs a clean checkout");
    List<String> maven = mavenWithoutSerialize();
    shell.execute("", "git", "clone", "-q", Shell.ROOT.normalize().toUri(), "clone").expect(0);

    shell.execute("", maven, "-f", "clone", "-Dquick", "-Dmaven.test.skip", "install").expect(0);

    assertEquals(
        -1,
        Files.mismatch(Shell.JAR, shell.folder().resolve("clone/launcher/target/serialize.jar")));
    assertFindsTheBug(maven, "-f", "examples/tutorial", Maven.PLUGIN + "test");
    assertFindsTheBug(maven, "-f", "examples/junit", "test", "-Dhasty=true");
  }

  @Test
  void theJarAloneIsTheLauncherTheAgentAndTheDependency() throws IOException {
    List<String> maven = mavenWithoutSerialize();
    Files.copy(Shell.JAR, shell.folder().resolve("serialize.jar"));

    shell
        .java("-jar", "serialize.jar", "run", "--runs", "2", "--", "examples/Greetings.java")
        .expect(0);
    shell.java("-javaagent:serialize.jar=seed=1", "examples/Greetings.java").expect(0);
    shell
        .execute(
            "",
            maven,
            "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file",
            "-Dfile=serialize.jar")
        .expect(0);
    assertFindsTheBug(maven, "-f", "examples/junit", "test", "-Dhasty=true");
  }

  @Test
  void theJarKeepsTheNoticesOfItsLibraries() throws IOException {
    try (JarFile jar = new JarFile(Shell.JAR.toFile())) {
      byte[] notice = jar.getInputStream(jar.getEntry("META-INF/serialize/NOTICE")).readAllBytes();
      assertTrue(
          new String(notice, UTF_8).contains("Copyright 2014 - Present Rafael Winterhalter"));
      assertNull(jar.getEntry("org/gradle/api/Plugin.class"));
    }
  }
}
