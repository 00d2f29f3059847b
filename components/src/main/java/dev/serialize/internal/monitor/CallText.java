package dev.serialize.internal.monitor;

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
 * A call as a user writes it: {@code Buffer(2)} or {@code put("a", true)}.
 *
 * @param arguments literals, as they were written
 */
record CallText(String name, List<String> arguments) {
  private static final String ARGUMENT =
      "\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)++'|[^\\s,()\"']++";
  private static final Pattern CALL =
      Pattern.compile(
          "\\s*(?:new\\s+)?([\\p{javaJavaIdentifierPart}.]++)(?:<[^()]*>)?\\s*(?:\\(\\s*((?:"
              + ARGUMENT
              + ")(?:\\s*,\\s*(?:"
              + ARGUMENT
              + "))*+)?\\s*\\))?\\s*");

  /** What a literal becomes for a type that it does not fit. */
  private static final Object MISFIT = new Object();

  static CallText parse(String text) {
    List<CallText> calls = parseAll(text);
    if (calls.size() != 1) {
      throw unreadable(text);
    }
    return calls.get(0);
  }

  /** Calls with commas or semicolons between them. */
  static List<CallText> parseAll(String text) {
    List<CallText> calls = new ArrayList<>();
    Matcher call = CALL.matcher(text);
    for (int at = 0; at < text.length(); at = call.end() + 1) {
      if (!call.region(at, text.length()).lookingAt()
          || call.end() < text.length() && ",;".indexOf(text.charAt(call.end())) < 0) {
        throw unreadable(text);
      }
      String inside = call.group(2) == null ? "" : call.group(2);
      calls.add(
          new CallText(
              call.group(1),
              Pattern.compile(ARGUMENT)
                  .matcher(inside)
                  .results()
                  .map(java.util.regex.MatchResult::group)
                  .toList()));
    }
    return calls;
  }

  private static UsageException unreadable(String text) {
    return new UsageException(
        "cannot read '"
            + Text.plain(text)
            + "'; expected a name with literal arguments, as in Buffer(2)");
  }

  /**
   * The one of these that takes the arguments, where an {@code int} is the first guess for a
   * number.
   */
  <E extends Executable> E choose(List<E> candidates, String what) {
    return candidates.stream()
        .filter(candidate -> candidate.getParameterCount() == arguments.size())
        .filter(candidate -> !Arrays.asList(values(candidate)).contains(MISFIT))
        .min(
            Comparator.comparingLong(
                    (E candidate) ->
                        Arrays.stream(candidate.getParameterTypes())
                            .filter(type -> type != int.class)
                            .count())
                .thenComparing(Executable::toString))
        .orElseThrow(
            () ->
                new UsageException(
                    Text.plain(
                        "no "
                            + what
                            + " fits "
                            + this
                            + (candidates.isEmpty()
                                ? ""
                                : "; there is "
                                    + candidates.stream()
                                        .map(this::signature)
                                        .sorted()
                                        .collect(Collectors.joining(", "))))));
  }

  private String signature(Executable executable) {
    return Arrays.stream(executable.getParameterTypes())
        .map(Class::getSimpleName)
        .collect(Collectors.joining(", ", name + "(", ")"));
  }

  @Nullable Object[] values(Executable executable) {
    @Nullable Object[] values = new Object[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = value(arguments.get(i), executable.getParameterTypes()[i]);
    }
    return values;
  }

  private static @Nullable Object value(String literal, Class<?> declared) {
    Class<?> type = MethodType.methodType(declared).wrap().returnType();
    if (literal.equals("null")) {
      return declared.isPrimitive() ? MISFIT : null;
    }
    if (type.isEnum()) {
      String constant = literal.substring(literal.lastIndexOf('.') + 1);
      return Arrays.stream(type.getDeclaredFields())
              .anyMatch(field -> field.isEnumConstant() && field.getName().equals(constant))
          ? new GuessedCall.Constant(type, constant)
          : MISFIT;
    }
    try {
      Object value = literal(literal, type);
      return type.isInstance(value) ? value : MISFIT;
    } catch (NumberFormatException e) {
      return MISFIT;
    }
  }

  private static Object literal(String text, Class<?> type) {
    if (text.startsWith("\"") || text.startsWith("'")) {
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
    return name + "(" + String.join(", ", arguments) + ")";
  }
}
