package dev.serialize.internal.options;

import dev.serialize.internal.model.Limit;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.TextFiles;
import dev.serialize.internal.text.UsageException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The options that the user has set, all valid. Immutable. */
public final class Options {
  public static final Options NONE = new Options(new EnumMap<>(Option.class));

  private final EnumMap<Option, String> values;

  private Options(EnumMap<Option, String> values) {
    this.values = values;
  }

  /** Reads {@code key=value,key=value}. A comma that no key follows belongs to the value. */
  public static Options parse(String text) {
    List<String> pairs = new ArrayList<>();
    for (String part : text.split(",", -1)) {
      int last = pairs.size() - 1;
      if (last >= 0 && !startsWithKey(part) && takesCommas(pairs.get(last))) {
        pairs.set(last, pairs.get(last) + "," + part);
      } else if (!part.isBlank()) {
        pairs.add(part);
      }
    }
    Options options = NONE;
    for (String pair : pairs) {
      int equals = pair.indexOf('=');
      Option option = Option.named((equals < 0 ? pair : pair.substring(0, equals)).strip());
      if (equals < 0 && option.form != Option.Form.FLAG) {
        throw new UsageException(
            option.key + " needs a value, as in " + option.key + "=" + option.label);
      }
      options = options.with(option, equals < 0 ? "true" : pair.substring(equals + 1));
    }
    return options;
  }

  private static boolean startsWithKey(String text) {
    String part = text.strip();
    int end = 0;
    while (end < part.length()
        && (Character.isLowerCase(part.charAt(end)) || part.charAt(end) == '-')) {
      end++;
    }
    return part.isEmpty() || end > 0 && part.startsWith("=", end) || isFlag(part);
  }

  private static boolean isFlag(String word) {
    for (Option option : Option.values()) {
      if (option.form == Option.Form.FLAG && option.key.equals(word)) {
        return true;
      }
    }
    return false;
  }

  private static boolean takesCommas(String pair) {
    Option.Form form = Option.named(pair.substring(0, (pair + "=").indexOf('=')).strip()).form;
    return form == Option.Form.PATH || form == Option.Form.PATTERNS;
  }

  public Options with(Option option, Object value) {
    option.check(value.toString());
    EnumMap<Option, String> copy = new EnumMap<>(values);
    copy.put(option, value.toString());
    return new Options(copy);
  }

  /** These options, with the value only if the option is not set. */
  public Options withDefault(Option option, Object value) {
    return has(option) ? this : with(option, value);
  }

  public Options without(Option option) {
    EnumMap<Option, String> copy = new EnumMap<>(values);
    copy.remove(option);
    return new Options(copy);
  }

  /** These options, for a second search that has only the {@code time} that a first has left. */
  public Options after(double seconds) {
    return has(Option.TIME)
        ? with(Option.TIME, Math.max(0, nanos(Option.TIME) - (long) (seconds * 1e9)) + "ns")
        : this;
  }

  /**
   * The limit that {@code runs} and {@code time} set, from now. Takes the time if neither is set.
   */
  public Limit limit(long defaultNanos) {
    return Limit.of(
        has(Option.RUNS) ? number(Option.RUNS) : Limit.ENDLESS,
        has(Option.TIME) ? nanos(Option.TIME) : has(Option.RUNS) ? Limit.ENDLESS : defaultNanos);
  }

  /** These options, overridden by those that are set in the others. */
  public Options overriddenBy(Options others) {
    EnumMap<Option, String> copy = new EnumMap<>(values);
    copy.putAll(others.values);
    return new Options(copy);
  }

  /** Only those that decide what a run does. */
  public Options ofRun() {
    EnumMap<Option, String> copy = new EnumMap<>(Option.class);
    for (Map.Entry<Option, String> entry : values.entrySet()) {
      if (entry.getKey().use == Option.Use.RUN) {
        copy.put(entry.getKey(), entry.getValue());
      }
    }
    return new Options(copy);
  }

  public Map<Option, String> asMap() {
    return Collections.unmodifiableMap(values);
  }

  public boolean has(Option option) {
    return values.containsKey(option);
  }

  /** The value or the default; empty if there is neither. */
  public String text(Option option) {
    return values.getOrDefault(option, option.fallback);
  }

  public boolean is(Option option, String value) {
    return text(option).equals(value);
  }

  public boolean flag(Option option) {
    return is(option, "true");
  }

  public long number(Option option) {
    return Long.parseLong(text(option));
  }

  public long nanos(Option option) {
    return Durations.parse(text(option), option.key);
  }

  public Path path(Option option) {
    try {
      return Path.of(text(option));
    } catch (InvalidPathException e) {
      throw new UsageException(option.key + " is no usable path: " + e.getReason(), e);
    }
  }

  /** Fails now, rather than after a long search, if a file that they name cannot be written. */
  public void checkOutputs() {
    for (Option option : List.of(Option.JSON, Option.TRACE, Option.PROBES)) {
      if (has(option)) {
        TextFiles.checkWritable(path(option), false);
      }
    }
  }

  public List<String> patterns(Option option) {
    List<String> patterns = new ArrayList<>();
    for (String pattern : text(option).replace(',', ':').split(":", 0)) {
      // Each further star in a row would only multiply the ways to match.
      String plain = pattern.strip();
      while (plain.contains("**")) {
        plain = plain.replace("**", "*");
      }
      if (!plain.isEmpty()) {
        patterns.add(plain);
      }
    }
    return List.copyOf(patterns);
  }

  /** As {@link #toString}, for the agent of another JVM. Throws if that would misread a value. */
  public String forAgent() {
    for (Map.Entry<Option, String> entry : values.entrySet()) {
      String[] parts = entry.getValue().split(",", -1);
      for (int i = 1; i < parts.length; i++) {
        if (startsWithKey(parts[i])) {
          throw new UsageException(
              entry.getKey().key
                  + " cannot have ',"
                  + Text.plain(parts[i])
                  + "' in it: the agent would take that for the next option");
        }
      }
    }
    return toString();
  }

  /** The form that {@link #parse} reads. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(",");
    for (Map.Entry<Option, String> entry : values.entrySet()) {
      text.add(entry.getKey().key + "=" + entry.getValue());
    }
    return text.toString();
  }
}
