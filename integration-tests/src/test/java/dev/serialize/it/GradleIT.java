package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The Gradle plugin, under the Gradle that the variable {@code TEST_GRADLE} names. */
@Tag("ci")
class GradleIT {
  private final Shell shell = Shell.on(Jdk.BUILDING);

  private String gradle(int status, String words) {
    Result result =
        shell.execute(
            "",
            "env",
            "JAVA_HOME=" + Jdk.BUILDING.home(),
            "BUILD_NUMBER=" + status,
            System.getenv("TEST_GRADLE"),
            "--no-daemon",
            "--configuration-cache",
            "--build-cache",
            "--warning-mode=fail",
            Maven.REPOSITORY,
            "-Dserialize.runs=100",
            "-Dserialize.jobs=1",
            List.of(words.split(" ", 0)));
    return result.expect(status).out() + result.err();
  }

  @Test
  void searchesEachModuleAndIsNeverUpToDate() throws IOException {
    assumeFalse(System.getenv().getOrDefault("TEST_GRADLE", "").isEmpty(), "needs TEST_GRADLE");
    Maven.copy("plain", shell);

    String all = gradle(1, "serializeTest");
    assertTrue(all.contains("1 failed, 3 passed, 1 passed with no second thread"), all);

    shell.write(
        "serialize-baseline.txt",
        "serialize-baseline 1\nshop.ShopTest#sellsOnce: org.opentest4j.AssertionFailedError in ShopTest.java\n");
    Path source = shell.folder().resolve("five/src/test/java/shop/TaggedTest.java");
    Files.writeString(source, "\n" + Files.readString(source));
    String again = gradle(0, "serializeTest");
    assertTrue(
        again.contains("entry reused") && again.contains("1 with a known failure, 3 passed"),
        again);

    Files.delete(shell.folder().resolve("serialize-baseline.txt"));
    gradle(0, ":core:serializeBaseline");
    assertTrue(shell.read("serialize-baseline.txt").contains("shop.ShopTest#sellsOnce: "));
  }
}
