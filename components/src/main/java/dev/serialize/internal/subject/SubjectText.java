package dev.serialize.internal.subject;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a user has said of a class on the command line.
 *
 * @param creation such as {@code Buffer(2)}
 * @param calls such as {@code put(1),take}; empty for all methods
 * @param protocol such as {@code enter:exit}; empty to go by the names, or {@link #NONE}
 */
public record SubjectText(String creation, String calls, String protocol) {
  public static final String NONE = "none";
  private static final int MAX_CHARS = 4000;

  public SubjectText {
    if (Math.max(creation.length(), Math.max(calls.length(), protocol.length())) > MAX_CHARS) {
      throw new UsageException(
          "the class, the calls and the protocol each have at most "
              + Text.count(MAX_CHARS, "character"));
    }
  }

  /** The first arguments of the main class in a schedule's command. */
  public List<String> words() {
    return List.of(creation, "calls=" + calls, "protocol=" + protocol);
  }

  public static SubjectText ofWords(List<String> words) {
    if (words.size() < 3
        || !words.get(1).startsWith("calls=")
        || !words.get(2).startsWith("protocol=")) {
      throw new UsageException("the arguments should begin with a class, calls= and protocol=");
    }
    return new SubjectText(
        words.get(0),
        words.get(1).substring("calls=".length()),
        words.get(2).substring("protocol=".length()));
  }

  /** The names of the methods in each protocol that the user has written. */
  List<List<String>> chains() {
    return protocol.equals(NONE)
        ? List.of()
        : Stream.of(protocol.split("[,;]", 0)).map(SubjectText::chain).toList();
  }

  private static List<String> chain(String text) {
    List<String> names = List.of(text.strip().split("\\s*[:>]\\s*|\\s+", -1));
    if (names.size() < 2) {
      throw new UsageException(
          "a protocol names at least two methods, as in enter:exit, and '"
              + Text.plain(text)
              + "' does not");
    }
    return names;
  }

  /** The same with only these protocols, each a list of method names. */
  public SubjectText withProtocols(List<List<String>> chains) {
    String text =
        chains.stream().map(chain -> String.join(":", chain)).collect(Collectors.joining(","));
    return new SubjectText(creation, calls, text.isEmpty() ? NONE : text);
  }

  /** Begins the names of a failure's files. */
  public static String stem(String name) {
    String stem = name.replaceAll("[^\\w.-]+", "_").replaceFirst("_$", "");
    return stem.substring(Math.max(0, stem.length() - 100));
  }
}
