package dev.serialize.internal.suite;

import static dev.serialize.internal.suite.Html.element;
import static dev.serialize.internal.suite.Html.escape;

import dev.serialize.internal.model.Verdict;
import dev.serialize.internal.text.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A build's summary as one page, with no script. All of the user's text is escaped. */
final class SuitePage {
  private SuitePage() {}

  static String of(SuiteSummary summary, Path folder) {
    StringBuilder page =
        new StringBuilder(Html.head("Serialize summary")).append(element("p", summary.headline()));
    summary.notes.forEach(note -> page.append(element("p", "Note: " + Text.plain(note))));
    for (TestResult.Group group : summary.groups()) {
      page.append(element("h2", group.heading));
      page.append("<table><tr><th>verdict<th>runs<th>seconds<th>test\n");
      summary.in(group).forEach(test -> appendRow(test, folder, page));
      page.append("</table>\n");
    }
    List<String> stale = summary.staleEntries();
    page.append(stale.isEmpty() ? "" : element("h2", SuiteSummary.STALE));
    stale.forEach(entry -> page.append(element("p", Text.plain(entry))));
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
    if (test.pairs != null && !test.isTrouble()) {
      page.append(PairsPage.folded(test.pairs));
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
}
