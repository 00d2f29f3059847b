package dev.serialize.internal.threadsafe;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.subject.GuessedCalls;
import dev.serialize.internal.subject.MethodCall;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes a scenario as a JUnit test, which fails until the class is mended. */
final class TestSource {
  private TestSource() {}

  static String of(
      GuessedCalls calls, SafetySpec<Object> spec, Scenario scenario, Options options) {
    String object = calls.subject.source();
    List<String> lines = new ArrayList<>();
    lines.add(
        "dev.serialize.api.ThreadSafety.of(() -> "
            + (calls.isPair() ? "java.util.List.of(" + object + ", " + object + ")" : object)
            + ")");
    Set<String> declared = new HashSet<>();
    for (int i = 0; i < scenario.size(); i++) {
      MethodCall call = (MethodCall) spec.named(scenario.calls.get(i));
      String name = Text.quote(call.label());
      String earlier =
          scenario.opener[i] < 0 ? "" : Text.quote(scenario.calls.get(scenario.opener[i]));
      boolean isNewPair = declared.add(earlier + " then " + name);
      if (!declared.add(name)) {
        if (isNewPair && !earlier.isEmpty()) {
          lines.add(".protocol(" + earlier + ", " + name + ")");
        }
        continue;
      }
      lines.add(
          earlier.isEmpty()
              ? (call.hasResult() ? ".operation(" : ".action(")
                  + name
                  + ", it -> "
                  + call.source()
                  + ")"
              : ".following("
                  + earlier
                  + ", "
                  + name
                  + ", (it, result) -> "
                  + (call.hasResult() ? call.source() : "{ " + call.source() + "; return null; }")
                  + ")");
    }
    for (int lane = 0; lane < scenario.lanes.size(); lane++) {
      if (!scenario.lanes.get(lane).isEmpty()) {
        lines.add(
            (lane == 0 ? ".before" : lane <= scenario.threads ? ".thread" : ".after")
                + scenario.lanes.get(lane).stream()
                    .map(Text::quote)
                    .collect(Collectors.joining(", ", "(", ")")));
      }
    }
    Options kept = options.ofRun().without(Option.SEED);
    if (!kept.asMap().isEmpty()) {
      lines.add(".options(" + Text.quote(kept.toString()) + ")");
    }
    lines.add(".check()");
    lines.add(".assertPassed();");
    return "@org.junit.jupiter.api.Test\nvoid isThreadSafe() {\n  "
        + lines.stream().map(Text::plain).collect(Collectors.joining("\n      "))
        + "\n}\n";
  }
}
