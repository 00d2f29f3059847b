package dev.serialize.internal.model;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Kotlin numbers inlined code with lines beyond the end of its file. The class's source map (JSR
 * 45) says where such a line was written, and from which line it was called.
 */
public final class SourceMaps {
  /** A line of a source file; 0 if it is not known. */
  public record Line(String file, int number) {
    @Override
    public String toString() {
      return number > 0 ? file + ":" + number : file;
    }
  }

  private record Origin(Line line, String className) {}

  /** By the binary name of the class. */
  private static final Map<String, String> MAPS = new ConcurrentHashMap<>();

  private static final class Format {
    static final Pattern FILE = Pattern.compile("\n\\+ (\\d+) (.+)\n(.+)");

    /** {@code source#file,count:compiled,stride} */
    static final Pattern RANGE =
        Pattern.compile("\n(\\d{1,9})#(\\d+)(?:,(\\d{1,9}))?:(\\d{1,9})(?:,(\\d{1,9}))?");
  }

  private SourceMaps() {}

  /** Takes a class's attribute {@code SourceDebugExtension}. */
  public static void add(String className, String map) {
    MAPS.put(className, map);
  }

  /**
   * Where to look for a compiled line: in the inline function if the same project has it, and
   * otherwise at its call.
   */
  public static Line lineOf(String className, String file, int compiled) {
    String map = MAPS.get(className);
    Origin written =
        map != null && map.startsWith("SMAP\n" + file + "\n")
            ? find(map, "Kotlin", compiled)
            : null;
    if (map == null || written == null) {
      return new Line(file, compiled);
    }
    Origin called = find(map, "KotlinDebug", compiled);
    if (called != null && !projectOf(written.className).equals(projectOf(className))) {
      return called.line;
    }
    // The compiler makes this file up for code that has no source.
    return written.line.file.equals("fake.kt") ? new Line(file, 0) : written.line;
  }

  /** The first two parts of a class's package. The name may be binary or internal. */
  public static String projectOf(String className) {
    String name = className.replace('/', '.');
    int first = name.indexOf('.');
    return name.substring(0, Math.max(0, Math.max(first, name.indexOf('.', first + 1))));
  }

  private static @Nullable Origin find(String map, String stratum, int compiled) {
    int start = map.indexOf("\n*S " + stratum + "\n");
    if (start < 0) {
      return null;
    }
    int end = map.indexOf("\n*S ", start + 1);
    String text = map.substring(start, end < 0 ? map.length() : end);
    Map<String, MatchResult> files = new HashMap<>();
    Format.FILE.matcher(text).results().forEach(file -> files.put(file.group(1), file));
    for (MatchResult range : Format.RANGE.matcher(text).results().toList()) {
      int offset = compiled - number(range, 4);
      int index = offset / Math.max(1, number(range, 5));
      MatchResult file = files.get(range.group(2));
      if (offset >= 0 && index < number(range, 3) && file != null) {
        return new Origin(new Line(file.group(2), number(range, 1) + index), file.group(3));
      }
    }
    return null;
  }

  private static int number(MatchResult range, int group) {
    return range.group(group) == null ? 1 : Integer.parseInt(range.group(group));
  }
}
