package dev.serialize.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Maven as a user has it, with the jar that was just built in its local repository. */
final class Maven {
  private static final String INSTALL =
      "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file";

  static final Path BIN = Path.of(System.getProperty("maven.home"), "bin");
  static final String REPOSITORY = "-Dmaven.repo.local=" + System.getProperty("maven.repository");
  static final List<String> COMMAND =
      List.of(BIN.resolve("mvn").toString(), "-B", "-q", REPOSITORY);

  private static boolean installed;

  private Maven() {}

  /** Makes the shell's folder ready for a build that depends on Serialize. */
  static synchronized void prepare(Shell shell) throws IOException {
    // Maven would otherwise take the folders above for the sample's own project.
    Files.createDirectories(shell.folder().resolve(".mvn"));
    if (!installed) {
      Path pom = Shell.ROOT.resolve("pom.xml");
      shell.execute("", COMMAND, INSTALL, "-Dfile=" + pom, "-DpomFile=" + pom).expect(0);
      shell
          .execute(
              "",
              COMMAND,
              INSTALL,
              "-Dfile=" + Shell.JAR,
              "-DpomFile=" + Shell.ROOT.resolve("launcher/dependency-reduced-pom.xml"))
          .expect(0);
      installed = true;
    }
  }
}
