package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Says how to repeat the failure of one test, which a search with these options has found. */
record Replays(TestCase test, Options options) {

  List<String> lines(Finding finding) {
    List<String> lines = new ArrayList<>();
    if (test.isMarked() && finding.steps.isEmpty()) {
      lines.add(
          "@Interleaved(seed = "
              + finding.seed
              + (finding.seed == (int) finding.seed ? "" : "L")
              + ", runs = 1"
              + (options.has(Option.STALL)
                  ? ", stall = " + Text.quote(options.text(Option.STALL))
                  : "")
              + "), keeping its other attributes");
    }
    lines.add(command(finding));
    if (!finding.longerShrink.isEmpty() && finding.steps.isEmpty()) {
      lines.add(
          "or, to go on looking for the cause: "
              + command(finding)
              + " -D"
              + Searches.PREFIX
              + Option.SHRINK.key
              + "="
              + finding.longerShrink);
    }
    if (test.isMarked() && !finding.schedule.isEmpty()) {
      lines.add("@Interleaved(replay = " + Text.quote(finding.schedule) + ")");
    }
    return lines;
  }

  /** For the build tool that has started this JVM. */
  String command(Finding finding) {
    String type = test.type().getName();
    String plugin = Suite.plugin();
    boolean byMethod = !test.methodName.isEmpty() && (test.isJupiter() || !test.sharesMethod);
    List<String> words =
        new ArrayList<>(
            Build.isGradle()
                ? List.of(
                    "gradle",
                    plugin.isEmpty() ? "test" : plugin,
                    "--tests",
                    type + (byMethod ? "." + test.methodName : ""))
                : maven(plugin, type + (byMethod ? "#" + test.methodName : "")));
    Map<String, Object> properties = new LinkedHashMap<>();
    if (!test.isMarked() && plugin.isEmpty()) {
      properties.put(TestSelection.CLASSES, type);
    }
    if (test.sharesMethod) {
      properties.put(TestSelection.ONLY, test.id);
    }
    if (Boolean.getBoolean(Launchers.AUTODETECTION)) {
      properties.put(Launchers.AUTODETECTION, true);
    }
    Options shown = Searches.properties().ofRun();
    if (options.has(Option.STALL)) {
      shown = shown.with(Option.STALL, options.text(Option.STALL));
    }
    if (finding.steps.isEmpty()) {
      shown = shown.with(Option.SEED, finding.seed).with(Option.RUNS, 1);
    } else if (!finding.schedule.isEmpty()) {
      shown =
          Options.NONE.with(
              Option.REPLAY,
              Build.isModule() ? Path.of(finding.schedule).toAbsolutePath() : finding.schedule);
    }
    shown.asMap().forEach((option, value) -> properties.put(Searches.PREFIX + option.key, value));
    properties.forEach((name, value) -> words.add("-D" + name + "=" + value));
    return Text.shell(words);
  }

  /** Other modules have no such test, and Failsafe's come after the unit tests. */
  private static List<String> maven(String plugin, String test) {
    String anyway = "-Dsurefire.failIfNoSpecifiedTests=false";
    if (!plugin.isEmpty()) {
      return List.of("mvn", plugin, "-Dtest=" + test);
    } else if (Build.isFailsafe()) {
      return List.of(
          "mvn",
          "verify",
          "-Dit.test=" + test,
          "-Dfailsafe.failIfNoSpecifiedTests=false",
          "-Dtest=none",
          anyway);
    }
    return Build.isSurefire() && Build.isModule()
        ? List.of("mvn", "test", "-Dtest=" + test, anyway)
        : List.of("mvn", "test", "-Dtest=" + test);
  }
}
