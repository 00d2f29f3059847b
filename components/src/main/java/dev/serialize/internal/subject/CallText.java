package dev.serialize.internal.subject;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A call as a user writes it: {@code Buffer(2)} or {@code put("a", List.of(1))}.
 *
 * @param arguments Java expressions, as they were written
 * @param rest what follows the closing parenthesis, as in a chain of calls
 */
record CallText(String name, List<String> arguments, String rest) {
  /** A pattern for a string or a character. */
  static final String QUOTED = "\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)++'";

  /** That, a list of type arguments, a word, or any one other character. */
  private static final Pattern TOKEN =
      Pattern.compile(
          QUOTED
              + "|(?<=[\\w.])<[\\w\\s.,?<>\\[\\]]{0,200}>(?=\\s*[(\\w:)])|[\\p{javaJavaIdentifierPart}]++|.",
          Pattern.DOTALL);

  private static final Pattern HEAD =
      Pattern.compile("\\s*(?:new\\s+)?([\\p{javaJavaIdentifierPart}.]++)(<[^()]*>[\\w]*)?\\s*");
  private static final Pattern LITERAL = Pattern.compile(QUOTED + "|true|false|null|-?[0-9]+");

  static CallText parse(String text) {
    Matcher head = HEAD.matcher(text);
    if (!head.lookingAt()) {
      throw unreadable(text);
    }
    String tail = text.substring(head.end());
    if (tail.isEmpty()) {
      return new CallText(head.group(1), List.of(), "");
    }
    int close = tail.startsWith("(") ? closing(tail) : -1;
    if (close < 0) {
      throw unreadable(text);
    }
    String rest = tail.substring(close + 1).strip();
    if (!rest.isEmpty() && !rest.startsWith(".") && !rest.startsWith("{")) {
      throw unreadable(text);
    }
    return new CallText(head.group(1), split(tail.substring(1, close), ","), rest);
  }

  /** Calls with commas or semicolons between them. */
  static List<CallText> parseAll(String text) {
    return split(text.replaceFirst("[,;]\\s*$", ""), ",;").stream().map(CallText::parse).toList();
  }

  /** The index of the bracket that closes the one at the start; -1 if there is none. */
  private static int closing(String text) {
    int depth = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      depth += nesting(token.group());
      if (depth == 0) {
        return token.group().equals(")") ? token.start() : -1;
      }
    }
    return -1;
  }

  private static int nesting(String token) {
    return "({[".contains(token) ? 1 : ")}]".contains(token) ? -1 : 0;
  }

  private static List<String> split(String text, String separators) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      depth += nesting(token.group());
      if (depth == 0 && separators.contains(token.group())) {
        parts.add(text.substring(from, token.start()).strip());
        from = token.end();
      }
    }
    if (!text.isBlank()) {
      parts.add(text.substring(from).strip());
    }
    if (parts.contains("")) {
      throw unreadable(text);
    }
    return parts;
  }

  private static UsageException unreadable(String text) {
    return new UsageException(
        "cannot read '"
            + Text.shorten(Text.plain(text), 200)
            + "'; expected a name and its arguments, as in Buffer(2)");
  }

  /**
   * The one of these that takes the arguments as literals, where an {@code int} is the first guess
   * for a number. Returns null if it takes a compiler to tell.
   */
  <E extends Executable> @Nullable E choose(List<E> candidates, String what) {
    E chosen =
        candidates.stream()
            .filter(candidate -> rest.isEmpty() && literals(candidate) != null)
            .min(
                Comparator.comparingLong(
                        (E candidate) ->
                            Arrays.stream(candidate.getParameterTypes())
                                .filter(type -> type != int.class)
                                .count())
                    .thenComparing(Executable::toString))
            .orElse(null);
    boolean plain =
        rest.isEmpty()
            && arguments.stream().allMatch(argument -> LITERAL.matcher(argument).matches())
            && candidates.stream().noneMatch(Executable::isVarArgs);
    if (chosen == null && (plain || candidates.isEmpty())) {
      throw new UsageException(
          Text.plain(
              "no "
                  + what
                  + " fits "
                  + Text.shorten(toString(), 200)
                  + (candidates.isEmpty()
                      ? ""
                      : "; there is "
                          + candidates.stream()
                              .map(this::signature)
                              .sorted()
                              .collect(Collectors.joining(", ")))));
    }
    return chosen;
  }

  private String signature(Executable executable) {
    return Arrays.stream(executable.getParameterTypes())
        .map(Class::getSimpleName)
        .collect(Collectors.joining(", ", name + "(", ")"));
  }

  /** Returns null unless each argument is a literal or an enum constant that fits its parameter. */
  @Nullable List<Argument> literals(Executable executable) {
    Class<?>[] types = executable.getParameterTypes();
    List<Argument> values = new ArrayList<>();
    for (int i = 0; i < types.length && types.length == arguments.size(); i++) {
      Argument value = value(arguments.get(i), types[i]);
      if (value != null) {
        values.add(value);
      }
    }
    return values.size() == types.length && types.length == arguments.size() ? values : null;
  }

  private static @Nullable Argument value(String literal, Class<?> declared) {
    Class<?> type = MethodType.methodType(declared).wrap().returnType();
    if (literal.equals("null")) {
      return declared.isPrimitive() ? null : Argument.constant(literal, null);
    }
    if (type.isEnum()) {
      String constant = literal.substring(literal.lastIndexOf('.') + 1);
      return Arrays.stream(type.getDeclaredFields())
              .anyMatch(field -> field.isEnumConstant() && field.getName().equals(constant))
          ? Argument.enumConstant(type, constant)
          : null;
    }
    try {
      Object value = literal(literal, type);
      return type.isInstance(value) ? Argument.constant(literal, source(value), value) : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  private static String source(Object value) {
    if (value instanceof String text) {
      return Text.quote(text);
    } else if (value instanceof Character letter) {
      return "'" + Text.escape(letter.toString()).replace("'", "\\'") + "'";
    } else if (value instanceof Short || value instanceof Byte) {
      return (value instanceof Short ? "(short) " : "(byte) ") + value;
    }
    return value + (value instanceof Long ? "L" : value instanceof Float ? "f" : "");
  }

  private static Object literal(String text, Class<?> type) {
    if ((text.startsWith("\"") || text.startsWith("'")) && LITERAL.matcher(text).matches()) {
      String inside = Text.unescape(text.substring(1, text.length() - 1));
      return text.startsWith("'") && inside.length() == 1 && type != String.class
          ? (Object) inside.charAt(0)
          : inside;
    } else if (text.equals("true") || text.equals("false")) {
      return Boolean.valueOf(text);
    } else if (type == Long.class || text.matches(".*[lL]")) {
      return Long.valueOf(text.replaceFirst("[lL]$", ""));
    } else if (type == Float.class) {
      return Float.valueOf(text);
    } else if (type == Double.class || text.contains(".")) {
      return Double.valueOf(text);
    }
    return type == Short.class
        ? (Object) Short.valueOf(text)
        : type == Byte.class ? (Object) Byte.valueOf(text) : (Object) Integer.valueOf(text);
  }

  @Override
  public String toString() {
    return name + "(" + String.join(", ", arguments) + ")" + rest;
  }
}
