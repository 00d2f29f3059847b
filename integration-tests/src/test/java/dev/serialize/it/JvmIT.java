package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A JVM either makes the same runs as any other of its release, or is refused in one line. */
class JvmIT {
  private static final List<String> FLAGS =
      List.of(
          "-XX:+UseSerialGC",
          "-XX:+UseParallelGC",
          "-XX:+UseG1GC",
          "-XX:+UseZGC",
          "-XX:+UseShenandoahGC",
          "-XX:+UseEpsilonGC -Xlog:disable",
          "-XX:+UseCompactObjectHeaders",
          "-XX:-UseCompressedOops",
          "-Xshare:off",
          "-Xint");

  private static Map<String, Long> outcomes(Shell shell, List<String> flags) {
    List<String> program =
        Stream.concat(flags.stream(), Programs.named("measured/LeansOnTheJvm").stream()).toList();
    return shell.launcher("run --seed 1 --runs 20 --outcomes", program).expect(0).outcomes();
  }

  @Tag("ci")
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#oldestAndNewest")
  void flagsChangeNoRun(Jdk jdk) {
    Shell shell = Shell.on(jdk);
    Map<String, Long> usual = outcomes(shell, List.of());
    assertEquals(20, usual.size());
    for (String flag : FLAGS) {
      List<String> flags =
          List.of(("-Xmx512m -Xmn32m -XX:+UnlockExperimentalVMOptions " + flag).split(" "));
      // Not every JDK has every collector.
      if (shell.java(flags, "-version").status() == 0) {
        assertEquals(usual, outcomes(shell, flags), flag);
      }
    }
  }

  private static void assertRefused(Shell shell, List<String> flags, String why) {
    List<String> program =
        Stream.concat(flags.stream(), Programs.named("core/Noise").stream()).toList();
    for (Result result : List.of(shell.agent("seed=1", program), shell.launcher("run", program))) {
      assertEquals("", result.expect(2).says("serialize: cannot run on ", why).out());
      assertEquals(
          1,
          result.err().lines().filter(line -> !line.contains("VM warning")).count(),
          result::err);
    }
  }

  @Tag("ci")
  @ParameterizedTest
  @MethodSource("dev.serialize.it.Jdk#all")
  void aJdkThatLacksANameIsRefused(Jdk jdk) {
    Shell shell = Shell.on(jdk);
    shell.write("base/java/util/Timer.java", "package java.util; public class Timer {}");
    shell
        .execute(
            "", jdk.tool("javac"), "--patch-module", "java.base=base", "base/java/util/Timer.java")
        .expect(0);

    assertRefused(
        shell,
        List.of("--patch-module=java.base=base"),
        "it has no nextSerialNumber in java.util.Timer");
  }

  @Test
  void biasedLockingIsRefused() {
    Optional<Jdk> old = Jdk.all().stream().filter(jdk -> jdk.feature() == 17).findFirst();
    assumeTrue(old.isPresent(), "needs JDK 17");

    assertRefused(
        Shell.on(old.orElseThrow()), List.of("-XX:+UseBiasedLocking"), "UseBiasedLocking");
  }

  @Test
  void theWayInLoadsOnJava8() throws IOException {
    try (JarFile jar = new JarFile(Shell.JAR.toFile())) {
      for (String entry : List.of("Main-Class", "Premain-Class")) {
        String file =
            jar.getManifest().getMainAttributes().getValue(entry).replace('.', '/') + ".class";
        try (DataInputStream in = new DataInputStream(jar.getInputStream(jar.getEntry(file)))) {
          assertEquals(52, (short) in.readLong());
        }
      }
    }
  }
}
