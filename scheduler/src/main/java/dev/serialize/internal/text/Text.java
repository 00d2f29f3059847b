package dev.serialize.internal.text;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Makes any string safe to show on one line, or to paste into a shell. */
public final class Text {
  private Text() {}

  /** Whether the name fits a pattern in which each star stands for any text. */
  public static boolean matches(String name, String pattern) {
    int star = pattern.indexOf('*');
    if (star < 0) {
      return name.equals(pattern);
    } else if (!name.regionMatches(0, pattern, 0, star)) {
      return false;
    }
    for (int rest = star; rest <= name.length(); rest++) {
      if (matches(name.substring(rest), pattern.substring(star + 1))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Spells out what a terminal would act on or a line would end at. For reading, not for parsing.
   */
  public static String plain(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int type = Character.getType(c);
      if (c == '\n' || c == '\t') {
        out.append(c == '\n' ? "\\n" : "\\t");
      } else if (type == Character.CONTROL
          || type == Character.FORMAT
          || type == Character.LINE_SEPARATOR
          || type == Character.PARAGRAPH_SEPARATOR) {
        out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** As {@link #plain}, but keeps the lines and tabs of a longer text. */
  public static String plainLines(String text) {
    StringJoiner out = new StringJoiner("\n");
    text.lines()
        .forEach(
            line ->
                out.add(
                    Arrays.stream(line.split("\t", -1))
                        .map(Text::plain)
                        .collect(Collectors.joining("\t"))));
    return out.toString();
  }

  /** As {@link #plain}, in a way that {@link #unescape} undoes. */
  public static String escape(String text) {
    return plain(text.replace("\\", "\\\\").replace("\"", "\\\""));
  }

  public static String quote(String text) {
    return '"' + escape(text) + '"';
  }

  public static String unescape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      if (c == '\\' && i < text.length()) {
        c = text.charAt(i++);
        if (c == 'u'
            && i + 4 <= text.length()
            && text.substring(i, i + 4).matches("\\p{XDigit}{4}")) {
          c = (char) Integer.parseInt(text, i, i + 4, 16);
          i += 4;
        } else {
          c = c == 'n' ? '\n' : c == 't' ? '\t' : c;
        }
      }
      out.append(c);
    }
    return out.toString();
  }

  public static String shorten(String text, int width) {
    return text.length() <= width ? text : text.substring(0, Math.max(0, width - 3)) + "...";
  }

  /** A command line that a POSIX shell takes as these very words. */
  public static String shell(List<String> words) {
    StringJoiner line = new StringJoiner(" ");
    for (String word : words) {
      if (word.matches("[\\w@%+=:,./-]+")) {
        line.add(word);
      } else if (plain(word).equals(word)) {
        line.add("'" + word.replace("'", "'\\''") + "'");
      } else {
        line.add("$'" + plain(word.replace("\\", "\\\\").replace("'", "\\'")) + "'");
      }
    }
    return line.toString();
  }

  /** Returns "1 run" or "1,200 runs". */
  public static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** With a capital first letter, unless it begins with a name from the program. */
  public static String sentence(String text) {
    return text.startsWith("the ") || text.startsWith("process ")
        ? Character.toUpperCase(text.charAt(0)) + text.substring(1)
        : text;
  }

  /** The class and the message of an exception, whose own code may throw. */
  public static String describe(Throwable thrown) {
    try {
      // The JVM names the class of a lambda after its address, which no other JVM will repeat.
      String text = thrown.toString();
      return text.contains("$$Lambda")
          ? text.replaceAll("(\\$\\$Lambda)(\\$\\d+)?/0x\\p{XDigit}+", "$1")
          : text;
    } catch (RuntimeException e) {
      return thrown.getClass().getName();
    }
  }
}
