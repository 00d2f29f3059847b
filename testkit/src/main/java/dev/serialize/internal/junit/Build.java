package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.suite.SuiteFiles;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a test JVM can tell of the build that it is a part of. */
final class Build {
  /** Surefire gives all its JVMs of one build the time at which that began. */
  private static final Pattern SUREFIRE =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\dT[\\d_-]+)-jvmRun\\d+");

  /** Their command names a folder, that stamp, and a file of settings in the folder. */
  private static final Pattern SETTINGS =
      Pattern.compile(".*?(?:\\.jar|ForkedBooter) (.+) \\S+-jvmRun\\d+ (\\S+).*");

  private static final Instant JVM_START =
      Instant.ofEpochMilli(ManagementFactory.getRuntimeMXBean().getStartTime());

  private Build() {}

  static boolean isGradle() {
    return System.getProperty("org.gradle.test.worker") != null;
  }

  static boolean isSurefire() {
    return surefireStamp() != null;
  }

  private static @Nullable String surefireStamp() {
    Matcher stamp = SUREFIRE.matcher(System.getProperty("sun.java.command", ""));
    return stamp.find() ? stamp.group(1) : null;
  }

  /** Gradle keeps what goes to {@code System.err} off its console. */
  static PrintStream console() {
    return isGradle()
        ? new PrintStream(new FileOutputStream(FileDescriptor.err), true, Charset.defaultCharset())
        : System.err;
  }

  /**
   * Failsafe runs the same JVMs as Surefire, and only the file with their settings tells them
   * apart.
   */
  static boolean isFailsafe() {
    Matcher files = SETTINGS.matcher(System.getProperty("sun.java.command", ""));
    try {
      return files.matches()
          && Files.readString(Path.of(files.group(1), files.group(2)), StandardCharsets.ISO_8859_1)
              .lines()
              .anyMatch(line -> line.matches("(reportsDirectory|pluginName)=.*failsafe.*"));
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  /** Whether the project is a module of a larger Maven build. */
  static boolean isModule() {
    for (Path folder = Path.of("").toAbsolutePath().getParent();
        folder != null;
        folder = folder.getParent()) {
      try {
        if (Files.readString(folder.resolve("pom.xml"), StandardCharsets.ISO_8859_1)
            .contains("<module>")) {
          return true;
        }
      } catch (IOException none) {
        // A folder further up may have one.
      }
    }
    return false;
  }

  /**
   * Surefire and Failsafe each have a stamp of their own, and the same process above their shell.
   */
  private static String mavenBuild(String stamp) {
    ProcessHandle maven = ProcessHandle.current().parent().orElse(null);
    while (maven != null && !maven.info().command().orElse("").matches(".*java(\\.exe)?")) {
      maven = maven.parent().orElse(null);
    }
    return maven == null
        ? stamp
        : "maven "
            + maven.pid()
            + " "
            + maven.info().startInstant().orElse(Instant.EPOCH)
            + "/"
            + stamp;
  }

  /** The summary that all the JVMs of this build add to. */
  static SuiteFiles summary() {
    String out = System.getProperty(Searches.PREFIX + Option.OUT.key, "");
    Path folder = Path.of(out.isEmpty() ? Searches.defaultFolder() : out);
    ProcessHandle self = ProcessHandle.current();
    String stamp = surefireStamp();
    if (isGradle()) {
      // Its daemon serves many builds, but the JVMs of one overlap or follow each other at once.
      return new SuiteFiles(
          folder,
          "gradle " + self.parent().orElse(self).pid(),
          JVM_START,
          JVM_START.minusSeconds(1));
    }
    return new SuiteFiles(
        folder,
        stamp == null ? self.pid() + " " + JVM_START : mavenBuild(stamp),
        JVM_START,
        Instant.EPOCH);
  }
}
