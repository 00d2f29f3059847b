package dev.serialize.internal.suite;

/** What the pages without a script have in common. */
public final class Html {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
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
      svg { display: block; width: 100%; max-width: 640px; font-size: 11px; }
      svg text { fill: gray; }
      polyline { fill: none; stroke: currentColor; stroke-width: 2; }
      .axis { color: #8888; stroke-width: 1; }
      .seen { color: #1c7ed6; }
      .both { color: #e8590c; }
      </style>
      """;

  private Html() {}

  static String head(String title) {
    return HEAD + element("title", title) + "\n" + element("h1", title) + "\n";
  }

  static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">";
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
