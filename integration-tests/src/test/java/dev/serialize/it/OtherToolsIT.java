package dev.serialize.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Other agents and other class loaders in the same JVM. */
@Tag("ci")
class OtherToolsIT {
  private static final String JACOCO =
      "-javaagent:"
          + Programs.libraries("org.jacoco.agent-0.8.16-runtime")
          + "=destfile=coverage.exec";

  private static void assertCovered(Shell shell, String type) {
    shell
        .java(
            "-jar",
            Programs.libraries("org.jacoco.cli-0.8.16-nodeps"),
            "report",
            "coverage.exec",
            "--classfiles",
            Programs.classes("core").resolve(type + ".class"),
            "--csv",
            "coverage.csv")
        .expect(0);
    String[] row = shell.read("coverage.csv").lines().toList().get(1).split(",", -1);
    assertTrue(
        Integer.parseInt(row[4]) > 3 * Integer.parseInt(row[3]),
        () -> "most instructions should be covered: " + List.of(row));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void coverageIsRecordedAndChangesNoSchedule(boolean oursFirst) {
    Shell shell = Shell.on(oursFirst ? Jdk.BUILDING : Jdk.fastest());
    String ours = "-javaagent:" + Shell.JAR + "=seed=3,points=all,races=fail";
    String alone = shell.java(ours, Programs.named("core/Buffer")).expect(0).out();
    assertEquals(
        alone,
        shell
            .java(
                oursFirst ? List.of(ours, JACOCO) : List.of(JACOCO, ours),
                Programs.named("core/Buffer"))
            .expect(0)
            .out());
    assertCovered(shell, "Buffer");
  }

  @Test
  void workersRecordCoverageToo() {
    Shell shell = Shell.on(Jdk.fastest());
    shell
        .launcher(
            "run --runs 20",
            Stream.concat(Stream.of(JACOCO), Programs.named("core/FairSpin").stream()).toList())
        .expect(0);
    assertCovered(shell, "FairSpin");
  }

  @Test
  void aFatJarsOwnLoaderLoadsRewrittenClasses() throws IOException {
    Shell shell = Shell.on(Jdk.fastest());
    try (JarOutputStream fat =
            new JarOutputStream(Files.newOutputStream(shell.folder().resolve("fat.jar")));
        JarFile loader = new JarFile(Programs.libraries("spring-boot-loader-3.4.5"))) {
      add(
          fat,
          "META-INF/MANIFEST.MF",
          "Manifest-Version: 1.0\nMain-Class: org.springframework.boot.loader.launch.JarLauncher\nStart-Class: LostUpdate\n"
              .getBytes(UTF_8));
      for (JarEntry entry :
          loader.stream().filter(entry -> !entry.getName().endsWith("MANIFEST.MF")).toList()) {
        add(fat, entry.getName(), loader.getInputStream(entry).readAllBytes());
      }
      shell
          .execute(
              "",
              shell.jdk().tool("jar"),
              "cf",
              "inner.jar",
              "-C",
              Programs.classes("core"),
              "LostUpdate.class")
          .expect(0);
      add(fat, "BOOT-INF/lib/inner.jar", Files.readAllBytes(shell.folder().resolve("inner.jar")));
    }
    List<String> program = List.of("-jar", "fat.jar");
    Result result =
        shell.launcher("run --seed 1 --shrink 0", program).expect(1).says("LostUpdate.java");
    assertFalse(result.err().contains("new JVM"), result::err);
    assertEquals(
        result.failure("message"),
        shell.agent("seed=" + result.failure("seed"), program).expect(1).failure("message"));
  }

  /** A nested jar must be stored, not compressed. */
  private static void add(JarOutputStream jar, String name, byte[] bytes) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(bytes.length);
    entry.setCrc(checksum.getValue());
    jar.putNextEntry(entry);
    jar.write(bytes);
  }

  @Test
  void patternsSayWhichClassesHavePlainSwitchPoints() {
    Shell shell = Shell.on(Jdk.fastest());
    List<String> program = Programs.named("core/LostUpdate");
    shell.launcher("run --runs 300 --exclude Lost*", program).expect(0);
    shell.launcher("run --runs 300 --include com.acme.*", program).expect(0);
    shell.launcher("run --runs 300 --shrink 0 --include com.acme.*,LostUpdate", program).expect(1);
  }
}
