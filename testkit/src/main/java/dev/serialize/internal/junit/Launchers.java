package dev.serialize.internal.junit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.ServiceLoader;
import java.util.Set;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.TestEngine;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherFactory;

/** Makes launchers and requests that have nothing but what they are given. */
final class Launchers {
  static final String JUPITER = "junit-jupiter";
  static final String AUTODETECTION = "junit.jupiter.extensions.autodetection.enabled";

  private Launchers() {}

  static Launcher of(TestEngine engine) {
    LauncherConfig.Builder config =
        LauncherConfig.builder()
            .enableTestEngineAutoRegistration(false)
            .enableTestExecutionListenerAutoRegistration(false)
            .addTestEngines(engine);
    config.enablePostDiscoveryFilterAutoRegistration(false);
    if (Platform.hasSessions()) {
      SessionStore.addTo(
          config
              .enableLauncherDiscoveryListenerAutoRegistration(false)
              .enableLauncherSessionListenerAutoRegistration(false));
    }
    return LauncherFactory.create(config.build());
  }

  /** The engines on the class path that find tests themselves. */
  static List<TestEngine> engines() {
    List<TestEngine> engines = new ArrayList<>();
    ServiceLoader.load(TestEngine.class).forEach(engines::add);
    engines.removeIf(
        engine -> Set.of(SerializeEngine.ID, "junit-platform-suite").contains(engine.getId()));
    return engines;
  }

  static TestEngine engine(String id) {
    return engines().stream()
        .filter(engine -> engine.getId().equals(id))
        .findFirst()
        .orElseThrow(() -> new NoSuchElementException("no engine " + id));
  }

  /** The user's parameters, without those that would have a run do more than its test. */
  static Map<String, String> parameters(ConfigurationParameters given) {
    Map<String, String> parameters = new HashMap<>();
    try {
      given.keySet().forEach(key -> given.get(key).ifPresent(value -> parameters.put(key, value)));
    } catch (NoSuchMethodError before1dot9) {
      for (String key :
          List.of(
              TestSelection.CLASSES,
              TestSelection.ONLY,
              TestTerms.TIMING,
              AUTODETECTION,
              PlainTest.LIFECYCLE,
              PlainTest.TIMEOUT + "default")) {
        given.get(key).ifPresent(value -> parameters.put(key, value));
      }
    }
    // Timeouts are in model time, and a run must be the same with and without a debugger.
    parameters.computeIfPresent(
        PlainTest.TIMEOUT + "mode", (key, mode) -> mode.replace("disabled_on_debug", "enabled"));
    parameters.put("junit.jupiter.execution.parallel.enabled", "false");
    parameters.put("junit.vintage.execution.parallel.enabled", "false");
    parameters.put("junit.platform.output.capture.stdout", "false");
    parameters.put("junit.platform.output.capture.stderr", "false");
    parameters.put("junit.platform.discovery.listener.default", "logging");
    return parameters;
  }
}
