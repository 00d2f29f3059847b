package dev.serialize.internal.suite;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.text.Text;
import java.nio.file.Path;
import java.util.Locale;

/** A build's summary as one page, with no script. All of the user's text is escaped. */
final class SuitePage {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Serialize summary</title>
      <style>
      :root { color-scheme: light dark; }
      body { margin: 16px 20px; font: 14px/1.45 system-ui, sans-serif; }
      h1 { font-size: 20px; }
      h2 { margin: 24px 0 4px; font-size: 16px; }
      table { width: 100%; border-collapse: collapse; table-layout: fixed; }
      th { color: gray; font-weight: normal; text-align: left; }
      th, td { padding: 4px 8px; border-bottom: 1px solid #8884; vertical-align: top; overflow-wrap: anywhere; }
      th:nth-child(-n+3) { width: 6.5em; }
      tr > :nth-child(2), tr > :nth-child(3) { text-align: right; font-variant-numeric: tabular-nums; }
      pre { margin: 4px 0; padding: 6px; overflow: auto; background: #8882; font-size: 12.5px; }
      .replay { white-space: pre-wrap; user-select: all; }
      p { margin: 4px 0; }
      .fail { color: #d9480f; font-weight: 600; }
      </style>
      <h1>Serialize summary</h1>
      """;

  private SuitePage() {}

  static String of(SuiteSummary summary, Path folder) {
    StringBuilder page = new StringBuilder(HEAD).append(element("p", summary.headline()));
    for (TestResult.Group group : summary.groups()) {
      page.append(element("h2", group.heading));
      page.append("<table><tr><th>verdict<th>runs<th>seconds<th>test\n");
      summary.in(group).forEach(test -> appendRow(test, folder, page));
      page.append("</table>\n");
    }
    return page.append("</html>\n").toString();
  }

  private static void appendRow(TestResult test, Path folder, StringBuilder page) {
    page.append(test.label().equals(Verdict.FAIL.label()) ? "<tr><td class=fail>" : "<tr><td>");
    page.append(escape(test.label()));
    page.append(String.format(Locale.ROOT, "<td>%,d<td>%.2f<td>", test.runs, test.seconds));
    page.append(element(test.isTrouble() ? "b" : "span", test.title()));
    if (test.message != null) {
      page.append(element("p", Text.plain(test.message)));
    }
    if (test.cause != null || test.coverage != null) {
      page.append(
          element(
              "p",
              Text.plain(
                  test.cause != null ? "Cause: " + test.cause : String.valueOf(test.coverage))));
    }
    if (test.replay != null) {
      page.append("<pre class=replay>" + escape(test.replay) + "</pre>");
    }
    if (test.report != null) {
      // A relative link still works where a CI server has archived the folder.
      String link =
          folder.toAbsolutePath().toUri().relativize(Path.of(test.report).toUri()).toASCIIString();
      page.append("<p><a href=\"" + escape(link) + "\">Step through the failing run</a></p>");
    }
    if (test.text != null) {
      page.append(
          "<details><summary>Report</summary>"
              + element("pre", Text.plainLines(test.text))
              + "</details>");
    }
    test.warnings.forEach(
        warning -> page.append(element("p", "warning: " + Text.plainLines(warning))));
    page.append('\n');
  }

  private static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
