package dev.serialize.internal.script;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Walks through a script's text. A {@code #} in a Java literal or comment is no directive. */
final class ScriptScanner {
  /** Quotation marks as a typeset page has them, and what each stands for. */
  private static final String TYPESET = "\u2018\u2019\u201c\u201d\u00a0";

  private static final String PLAIN = "''\"\" ";

  /** The compiler's stack gives out some way beyond this many open brackets. */
  private static final int MAX_DEPTH = 100;

  private final String file;
  private final String text;
  private int at;
  private int line = 1;
  private int depth;

  ScriptScanner(String file, String text) {
    this.file = file;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
  }

  int line() {
    return line;
  }

  boolean atEnd() {
    return at == text.length();
  }

  UsageException error(int where, String message) {
    return new UsageException(Text.plain(file + ":" + where + ": " + message));
  }

  private char next() {
    char c = text.charAt(at++);
    line += c == '\n' ? 1 : 0;
    return c;
  }

  private static char plain(char c) {
    int index = TYPESET.indexOf(c);
    return index < 0 ? c : PLAIN.charAt(index);
  }

  /** Reads the {@code #} that is next, and returns the word that follows it directly, if any. */
  String directive() {
    int start = ++at;
    while (!atEnd() && Character.isJavaIdentifierPart(text.charAt(at))) {
      at++;
    }
    return text.substring(start, at);
  }

  /** Puts back the word after a {@code #} that only separates. */
  void unread(String word) {
    at -= word.length();
  }

  /**
   * Java up to the next {@code #} or the end. Comments become blanks, so lines stay as they are.
   */
  TickScript.Java code() {
    return read(false);
  }

  /** As {@link #code}, but not beyond this line. */
  String restOfLine() {
    return read(true).text().strip();
  }

  /** The rest of the line as it stands, but not beyond an {@code #end}. */
  String prose() {
    int start = at;
    while (!atEnd() && !isAt("#end") && next() != '\n') {
      // Reads on.
    }
    return text.substring(start, at).strip();
  }

  boolean isAt(String word) {
    return text.startsWith(word, at);
  }

  /** Reads {@code <name>} if that is next on this line, and returns the name or "". */
  String name() {
    Matcher name =
        Pattern.compile(
                "\\h*[<\u3008\u2329\u27e8]([^>\u3009\u232a\u27e9\\n#]*)([>\u3009\u232a\u27e9])?")
            .matcher(text)
            .region(at, text.length());
    if (!name.lookingAt()) {
      return "";
    }
    if (name.group(2) == null || name.group(1).isBlank()) {
      throw error(line, "expected a name between < and >");
    }
    at = name.end();
    return name.group(1).strip();
  }

  private TickScript.Java read(boolean oneLine) {
    int first = line;
    StringBuilder out = new StringBuilder();
    while (!atEnd() && !isAt("#") && !(oneLine && isAt("\n"))) {
      char c = plain(text.charAt(at));
      if (isAt("//")) {
        int end = text.indexOf('\n', at);
        at = end < 0 ? text.length() : end;
      } else if (isAt("/*")) {
        out.append(' ').append(until("/*", "*/", "comment").replaceAll("[^\n]", ""));
      } else if (isAt("\"\"\"")) {
        out.append(until("\"\"\"", "\"\"\"", "text block"));
      } else if (c == '"' || c == '\'') {
        literal(out);
      } else {
        depth = Math.max(0, depth + ("([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0));
        if (depth > MAX_DEPTH) {
          throw error(line, "more than " + MAX_DEPTH + " brackets are open here");
        }
        out.append(plain(next()));
      }
    }
    return new TickScript.Java(first, out.toString());
  }

  private String until(String opening, String closing, String what) {
    int start = at;
    int first = line;
    at += opening.length();
    while (!isAt(closing)) {
      if (atEnd()) {
        throw error(first, "this " + what + " has no end");
      }
      if (next() == '\\' && opening.equals(closing) && !atEnd()) {
        next();
      }
    }
    at += closing.length();
    return text.substring(start, at);
  }

  private void literal(StringBuilder out) {
    char opening = next();
    char quote = plain(opening);
    out.append(quote);
    while (!atEnd() && !isAt("\n")) {
      char c = next();
      if (c == quote || opening != quote && plain(c) == quote) {
        out.append(quote);
        return;
      }
      out.append(c);
      if (c == '\\' && !atEnd() && !isAt("\n")) {
        out.append(next());
      }
    }
    throw error(line, "a literal that begins with " + quote + " does not end on this line");
  }
}
