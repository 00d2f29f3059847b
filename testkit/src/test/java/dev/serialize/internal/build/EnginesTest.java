package dev.serialize.internal.build;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnginesTest {
  private static final String LAUNCHER = "org.junit.platform:junit-platform-launcher";
  private static final String COMMONS = "org.junit.platform:junit-platform-commons";
  private static final String PARAMS = "org.junit.jupiter:junit-jupiter-params";
  private static final String VINTAGE = "org.junit.vintage:junit-vintage-engine";

  @ParameterizedTest
  @CsvSource({"1.9.3, 1.9.3, 5.9.3", "6.0.1, 6.0.1, 6.0.1", "1.3.2, 1.14.5, 5.14.5"})
  void followsTheProjectsReleaseUnlessThatIsTooOld(String own, String launcher, String vintage) {
    Map<String, String> needed =
        Engines.neededBeside(
            Map.of(COMMONS, own, PARAMS, own.replaceFirst("^1", "5"), "junit:junit", "4.12"));

    assertEquals(launcher, needed.get(LAUNCHER));
    assertEquals(vintage, needed.get(VINTAGE));
    assertEquals(own.equals(launcher) ? null : vintage, needed.get(PARAMS));
    assertNull(needed.get("junit:junit"));
  }

  @Test
  void replacesFrameworksThatNoEngineCanRun() {
    Map<String, String> needed =
        Engines.neededBeside(Map.of("junit:junit", "3.8.1", "org.testng:testng", "6.9.10"));

    assertEquals("4.13.2", needed.get("junit:junit"));
    assertEquals("6.14.3", needed.get("org.testng:testng"));
  }
}
