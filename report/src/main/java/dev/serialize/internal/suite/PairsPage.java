package dev.serialize.internal.suite;

import static dev.serialize.internal.suite.Html.element;

import dev.serialize.internal.result.PairCoverage;
import dev.serialize.internal.text.Text;
import java.util.Locale;
import java.util.function.ToIntFunction;

/** Shows how well a pass was searched: a plot over its runs, and the orders that it lacks. */
public final class PairsPage {
  private static final int LEFT = 44;
  private static final int RIGHT = 610;
  private static final int TOP = 12;
  private static final int BOTTOM = 160;

  private PairsPage() {}

  /** A whole page, for a program of this name. */
  public static String of(String name, PairCoverage pairs) {
    StringBuilder page = new StringBuilder(Html.head(Text.plain(name) + ": pass"));
    pairs.lines().forEach(line -> page.append(element("p", Text.plain(line))));
    return page + details(pairs) + "</html>\n";
  }

  /** The same for one row of a suite's page. */
  static String folded(PairCoverage pairs) {
    String figures = Text.plain(pairs.lines().get(0));
    return (pairs.seen == 0
            ? element("p", figures)
            : "<details>" + element("summary", figures) + details(pairs) + "</details>")
        + (pairs.remark == null ? "" : element("p", Text.plain(pairs.remark)));
  }

  private static String details(PairCoverage pairs) {
    StringBuilder html = new StringBuilder(plot(pairs));
    int missing = pairs.seen - pairs.bothOrders;
    if (missing > 0) {
      html.append(element("h2", "Seen in one order only"))
          .append(element("p", "The other order may be impossible, or no run has come to it yet."))
          .append("<ul>");
      for (PairCoverage.Order order : pairs.oneOrder) {
        html.append(element("li", Text.plain(order.first() + ", then " + order.then())));
      }
      int unlisted = missing - pairs.oneOrder.size();
      html.append(unlisted > 0 ? element("li", "and " + Text.count(unlisted, "more pair")) : "");
      html.append("</ul>\n");
    }
    return html.toString();
  }

  /** The runs are on a logarithmic axis, since most pairs come in the first few. */
  private static String plot(PairCoverage pairs) {
    StringBuilder svg =
        new StringBuilder(
            "<p><b class=seen>pairs seen</b> and <b class=both>seen in both orders</b>, by run</p>"
                + "<svg viewBox=\"0 0 640 180\" role=img aria-label=\"Pairs over the runs\">");
    svg.append(
        format(
            "<polyline class=axis points=\"%d,%d %d,%d %d,%d\"/>",
            LEFT, TOP, LEFT, BOTTOM, RIGHT, BOTTOM));
    svg.append(label(LEFT - 6, TOP + 4, "end", pairs.seen))
        .append(label(LEFT - 6, BOTTOM, "end", 0));
    for (long run = 1; 3 * run <= pairs.runs; run *= 10) {
      svg.append(label(x(run, pairs), BOTTOM + 14, "middle", run));
    }
    return svg
        + label(RIGHT, BOTTOM + 14, "middle", pairs.runs)
        + line("seen", pairs, PairCoverage.Point::seen)
        + line("both", pairs, PairCoverage.Point::bothOrders)
        + "</svg>\n";
  }

  private static String line(
      String name, PairCoverage pairs, ToIntFunction<PairCoverage.Point> figure) {
    StringBuilder points = new StringBuilder();
    for (PairCoverage.Point point : pairs.growth) {
      int y = BOTTOM - (BOTTOM - TOP) * figure.applyAsInt(point) / Math.max(1, pairs.seen);
      points.append(x(point.run(), pairs)).append(',').append(y).append(' ');
    }
    return "<polyline class=" + name + " points=\"" + points + "\"/>";
  }

  private static int x(long run, PairCoverage pairs) {
    double share = Math.log((double) run) / Math.log((double) Math.max(2, pairs.runs));
    return LEFT + (int) ((RIGHT - LEFT) * share);
  }

  private static String label(int x, int y, String anchor, long number) {
    return format("<text x=%d y=%d text-anchor=%s>%,d</text>", x, y, anchor, number);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
