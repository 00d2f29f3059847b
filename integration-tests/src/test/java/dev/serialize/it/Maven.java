package dev.serialize.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Maven as a user has it, with the jar that was just built in its local repository. */
final class Maven {
  static final String PLUGIN = "dev.serialize:serialize-maven-plugin:";

  static final Path BIN = Path.of(System.getProperty("maven.home"), "bin");
  static final String REPOSITORY = "-Dmaven.repo.local=" + System.getProperty("maven.repository");
  static final List<String> COMMAND =
      List.of(BIN.resolve("mvn").toString(), "-B", "-q", REPOSITORY);

  private static boolean installed;

  private Maven() {}

  /** Puts one of the projects of the folder {@code builds} into the shell's folder. */
  static void copy(String project, Shell shell) throws IOException {
    Path source = Shell.ROOT.resolve("integration-tests/src/test/builds/" + project);
    shell.execute("", "cp", "-R", source + "/.", ".").expect(0);
    prepare(shell);
  }

  /** Makes the shell's folder ready for a build that depends on Serialize. */
  static synchronized void prepare(Shell shell) throws IOException {
    // Maven would otherwise take the folders above for the sample's own project.
    Files.createDirectories(shell.folder().resolve(".mvn"));
    if (!installed) {
      shell.java("-jar", Shell.JAR, "install", System.getProperty("maven.repository")).expect(0);
      installed = true;
    }
  }
}
