package dev.serialize.internal.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;

/** A suite's failures in the two forms that a pull request shows on the faulty line. */
public final class PullRequests {
  private static final String TOKEN = UUID.randomUUID().toString();

  /** GitHub looks for commands anywhere in a log. It passes over all between these two lines. */
  public static final String STOP_COMMANDS = "::stop-commands::" + TOKEN;

  public static final String RESUME_COMMANDS = "::" + TOKEN + "::";

  private PullRequests() {}

  public static boolean isOnGitHub() {
    return "true".equals(System.getenv("GITHUB_ACTIONS"));
  }

  /** Workflow commands of GitHub Actions, one on each line. */
  static String annotations(List<TestResult> tests) {
    StringBuilder text = new StringBuilder();
    for (TestResult test : tests) {
      if (test.isTrouble()) {
        text.append("::" + level(test) + " ")
            .append(test.file == null ? "" : "file=" + property(test.file) + ",")
            .append(test.line == null ? "" : "line=" + test.line + ",")
            .append("title=" + property("Serialize: " + test.title()))
            .append("::" + data(test.explanation()) + "\n");
      }
    }
    return text.toString();
  }

  private static String data(String text) {
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
  }

  private static String property(String text) {
    return data(text).replace(":", "%3A").replace(",", "%2C");
  }

  private static String level(TestResult test) {
    return test.isNewFailure() ? "error" : "warning";
  }

  /** A log in SARIF 2.1.0, ready to be written as JSON. */
  static Map<String, Object> sarif(List<TestResult> tests) {
    List<TestResult> found = tests.stream().filter(TestResult::isTrouble).toList();
    List<Map<String, Object>> rules =
        found.stream()
            .map(TestResult::group)
            .distinct()
            .map(group -> object("id", ruleOf(group), "shortDescription", message(group.heading)))
            .toList();
    return object(
        "version",
        "2.1.0",
        "runs",
        List.of(
            object(
                "tool",
                object("driver", object("name", "Serialize", "rules", rules)),
                "results",
                found.stream().map(PullRequests::result).toList())));
  }

  private static String ruleOf(TestResult.Group group) {
    return group.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Map<String, Object> result(TestResult test) {
    Map<String, Object> result =
        object(
            "ruleId", ruleOf(test.group()),
            "level", level(test),
            "message", message(test.title() + ": " + test.explanation()),
            "partialFingerprints",
                object("baselineEntry/v1", Baseline.prefix(test) + test.failure));
    if (test.file != null) {
      String uri = URLEncoder.encode(test.file, UTF_8).replace("+", "%20").replace("%2F", "/");
      Map<String, Object> location =
          object(
              "artifactLocation", object("uri", uri),
              "region", object("startLine", requireNonNullElse(test.line, 1)));
      result.put("locations", List.of(object("physicalLocation", location)));
    }
    return result;
  }

  /** In SARIF, brackets make a link and braces a placeholder. */
  private static Map<String, Object> message(String text) {
    return object("text", text.replaceAll("[\\\\\\[\\]]", "\\\\$0").replaceAll("[{}]", "$0$0"));
  }

  /** Takes names and values in turn, and keeps their order. */
  private static Map<String, Object> object(Object... members) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < members.length; i += 2) {
      object.put((String) members[i], members[i + 1]);
    }
    return object;
  }
}
