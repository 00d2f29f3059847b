package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNullElse;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.suite.SuiteFiles;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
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
  static void say(String text) {
    PrintStream console =
        isGradle()
            ? new PrintStream(
                new FileOutputStream(FileDescriptor.err), true, Charset.defaultCharset())
            : System.err;
    console.println(text);
  }

  /** The summary that all the JVMs of this build add to. */
  static SuiteFiles summary() {
    String out = System.getProperty(Searches.PREFIX + Option.OUT.key, "");
    Path folder = Path.of(out.isEmpty() ? Searches.defaultFolder() : out);
    ProcessHandle self = ProcessHandle.current();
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
        requireNonNullElse(surefireStamp(), self.pid() + " " + JVM_START),
        JVM_START,
        Instant.EPOCH);
  }
}
