package dev.serialize.internal.monitor;

import dev.serialize.internal.suite.Html;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws the state graph, for Graphviz and as SVG in a web page. */
public final class GraphDrawing {
  /** A picture of more states than this helps nobody. Those on the way to an error are added. */
  private static final int MAX_DRAWN = 120;

  private static final int COLUMNS = 44;
  private static final int BOX_WIDTH = 300;
  private static final int LINE = 15;
  private static final int GAP = 150;

  private GraphDrawing() {}

  public static String dot(StateGraph graph) {
    StringBuilder text = new StringBuilder("digraph states {\n  node [shape=box];\n");
    for (StateGraph.Vertex vertex : graph.vertices()) {
      String label =
          lines(vertex).stream().map(GraphDrawing::quoted).collect(Collectors.joining("\\n"));
      String style =
          (vertex.hasError ? ", color=red" : "") + (vertex.number == 0 ? ", peripheries=2" : "");
      text.append(format("  s%d [label=\"%s\"%s];\n", vertex.number, label, style));
      for (StateGraph.Edge edge : vertex.edges) {
        text.append(
            format(
                "  s%d -> s%d [label=\"%s\"];\n",
                vertex.number, edge.to().number, quoted(edge.label())));
      }
    }
    return text.append("}\n").toString();
  }

  /** Graphviz reads entities and backslashes inside quotation marks. */
  private static String quoted(String text) {
    return Text.plain(text).replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;");
  }

  private static String escaped(String text) {
    return Html.escape(Text.plain(text));
  }

  private static List<String> lines(StateGraph.Vertex vertex) {
    return vertex.state.lines().isEmpty() ? List.of("empty") : vertex.state.lines();
  }

  /** A page of its own. */
  public static String page(ExplorerResult explored) {
    return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>"
        + escaped(explored.name())
        + "</title></head><body style=\"font-family:sans-serif\">\n"
        + section(explored)
        + "</body></html>\n";
  }

  /** Adds the graph to a failure's report, if that is a web page. */
  static void addToReport(ExplorerResult explored, String report) {
    if (report.endsWith(".html")) {
      String page = TextFiles.read(Path.of(report));
      int end = page.lastIndexOf("</body>");
      int at = end < 0 ? page.length() : end;
      TextFiles.write(
          Path.of(report), page.substring(0, at) + section(explored) + page.substring(at));
    }
  }

  private static String section(ExplorerResult explored) {
    Set<StateGraph.Vertex> drawn = new LinkedHashSet<>();
    Set<StateGraph.Vertex> onPath = new HashSet<>();
    explored.graph().vertices().stream()
        .filter(vertex -> vertex.hasError)
        .limit(3)
        .forEach(
            error ->
                Stream.iterate(error, Objects::nonNull, vertex -> vertex.parent)
                    .forEach(onPath::add));
    explored.graph().vertices().stream()
        .filter(vertex -> vertex.number < MAX_DRAWN || onPath.contains(vertex))
        .forEach(drawn::add);
    String part =
        drawn.size() < explored.graph().size()
            ? " The " + drawn.size() + " nearest to the start or on the way to an error are drawn."
            : "";
    return "<section id=\"state-graph\" style=\"padding:0 1.5em 2em\"><h2>State graph</h2><p>"
        + escaped(explored.name() + ": " + explored.size())
        + "."
        + part
        + " A dark edge is the first way to its state, and red ones lead to an error. Point at a state or an edge for its whole text.</p><pre>"
        + explored
            .describe()
            .lines()
            .skip(2)
            .map(GraphDrawing::escaped)
            .collect(Collectors.joining("\n"))
        + "</pre><div style=\"overflow:auto;max-height:85vh;background:#fff\">"
        + svg(drawn, onPath)
        + "</div></section>\n";
  }

  /** One column for each distance from the initial state. */
  private static String svg(Set<StateGraph.Vertex> drawn, Set<StateGraph.Vertex> onPath) {
    Map<StateGraph.Vertex, int[]> boxes = new LinkedHashMap<>();
    Map<Integer, Integer> bottoms = new HashMap<>();
    for (StateGraph.Vertex vertex : drawn) {
      int top = bottoms.getOrDefault(vertex.depth, 20);
      int height = LINE * lines(vertex).size() + 10;
      boxes.put(vertex, new int[] {10 + vertex.depth * (BOX_WIDTH + GAP), top, height});
      bottoms.put(vertex.depth, top + height + 22);
    }
    StringBuilder faint = new StringBuilder();
    StringBuilder front = new StringBuilder();
    boxes.forEach(
        (vertex, box) -> {
          Set<StateGraph.Vertex> children = new HashSet<>();
          for (StateGraph.Edge edge : vertex.edges) {
            int[] to = boxes.get(edge.to());
            if (to != null && to != box) {
              boolean first = edge.to().parent == vertex && children.add(edge.to());
              String colour = !first ? "#d5d5d5" : onPath.contains(edge.to()) ? "#c00" : "#444";
              (first ? front : faint).append(edge(box, to, edge.label(), colour, first));
            }
          }
          front.append(box(vertex, box));
        });
    int height = bottoms.values().stream().reduce(0, Math::max);
    return "<svg role=\"img\" aria-label=\"state graph\" font-family=\"monospace\" font-size=\"11\" width=\""
        + (bottoms.size() * (BOX_WIDTH + GAP))
        + "\" height=\""
        + height
        + "\">"
        + "<marker id=\"state-arrow\" markerWidth=\"8\" markerHeight=\"6\" refX=\"8\" refY=\"3\" orient=\"auto\"><path d=\"M0 0L8 3L0 6z\" fill=\"#777\"/></marker>\n"
        + faint
        + front
        + "</svg>";
  }

  private static String edge(int[] from, int[] to, String label, String colour, boolean labelled) {
    int x = from[0] + BOX_WIDTH;
    int y = from[1] + from[2] / 2;
    int toY = to[1] + to[2] / 2;
    String curve =
        format(
            "<path d=\"M%d %dC%d %d %d %d %d %d\" fill=\"none\" stroke=\"%s\" marker-end=\"url(#state-arrow)\"><title>%s</title></path>\n",
            x, y, x + GAP / 2, y, to[0] - GAP / 2, toY, to[0], toY, colour, escaped(label));
    return labelled ? curve + text(to[0], to[1] - 3, label, colour) : curve;
  }

  private static String box(StateGraph.Vertex vertex, int[] box) {
    StringBuilder out =
        new StringBuilder("<g><title>" + escaped(vertex.state.toString()) + "</title>");
    out.append(
        format(
            "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"4\" fill=\"%s\" stroke=\"#444\"/>",
            box[0], box[1], BOX_WIDTH, box[2], vertex.hasError ? "#fdd" : "#f4f6f8"));
    int y = box[1];
    for (String line : lines(vertex)) {
      y += LINE;
      out.append(text(box[0] + 5, y, line, "#000"));
    }
    return out.append("</g>\n").toString();
  }

  private static String text(int x, int y, String text, String colour) {
    String shown = escaped(Text.shorten(text, COLUMNS));
    return format("<text x=\"%d\" y=\"%d\" fill=\"%s\">%s</text>", x, y, colour, shown);
  }

  /** The user's locale may have digits that no viewer reads. */
  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
