package dev.serialize.internal.text;

import java.util.ArrayList;
import java.util.List;

/** Fits text into the columns of a terminal, where an East Asian character takes two. */
public final class Columns {
  /** The width that reports keep to. */
  public static final int WIDTH = 100;

  private Columns() {}

  public static int width(String text) {
    return text.codePoints().map(Columns::width).sum();
  }

  private static int width(int c) {
    boolean wide =
        c >= 0x1100 && c <= 0x115f
            || c >= 0x2e80 && c <= 0xa4cf
            || c >= 0xac00 && c <= 0xd7a3
            || c >= 0xf900 && c <= 0xfaff
            || c >= 0xff00 && c <= 0xff60
            || c >= 0x1f300;
    return wide ? 2 : 1;
  }

  /** How many of the text's chars fit. */
  private static int fitting(String text, int width) {
    int end = 0;
    for (int used = 0; end < text.length(); end = text.offsetByCodePoints(end, 1)) {
      used += width(text.codePointAt(end));
      if (used > width) {
        break;
      }
    }
    return end;
  }

  /** Keeps both ends of a text that is too wide, since names often differ only at the last. */
  public static String fit(String text, int width) {
    if (fitting(text, width) == text.length()) {
      return text;
    }
    String backwards = new StringBuilder(text).reverse().toString();
    String tail = text.substring(text.length() - fitting(backwards, (width - 1) / 2));
    return text.substring(0, fitting(text, width - 2 - width(tail))) + ".." + tail;
  }

  public static String pad(String text, int width) {
    return text + " ".repeat(Math.max(0, width - width(text)));
  }

  /** Breaks a line at spaces or dots if it can. The later pieces get the indent. */
  public static List<String> wrap(String line, int width, String indent) {
    List<String> pieces = new ArrayList<>();
    String rest = line;
    for (int end = fitting(rest, width); end < rest.length(); end = fitting(rest, width)) {
      int space = rest.lastIndexOf(' ', end);
      int dot = rest.lastIndexOf('.', end - 1);
      int start = Math.max(indent.length(), rest.length() - rest.stripLeading().length());
      int cut = space > start ? space : dot > Math.max(start, end / 2) ? dot : end;
      pieces.add(rest.substring(0, cut).stripTrailing());
      rest = indent + rest.substring(cut).stripLeading();
    }
    pieces.add(rest);
    return pieces;
  }
}
