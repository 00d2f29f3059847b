package dev.serialize.it;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A program in {@code src/test/programs} whose first lines say what must come of it. */
record Known(Path source, Map<String, String> header) {
  private static final Pattern LINE = Pattern.compile("^// ([a-z-]+): (.*)$", Pattern.MULTILINE);

  /** Those of every folder that have an answer: a line {@code expect} or {@code outcomes}. */
  static List<Known> all() {
    return in("").stream().filter(known -> known.has("expect") || known.has("outcomes")).toList();
  }

  /** Takes {@code folder/Class}. */
  static Known named(String name) {
    return read(Programs.SOURCES.resolve(name + ".java"));
  }

  /** Those of the folders that have such lines. */
  static List<Known> in(String... folders) {
    return Arrays.stream(folders)
        .flatMap(folder -> Programs.sources(folder).stream())
        .map(Known::read)
        .filter(known -> !known.header.isEmpty())
        .toList();
  }

  static Known read(Path source) {
    try {
      return new Known(
          source,
          LINE.matcher(Files.readString(source))
              .results()
              .collect(Collectors.toMap(line -> line.group(1), line -> line.group(2))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String folder() {
    return source.getParent().getFileName().toString();
  }

  String name() {
    return source.getFileName().toString().replace(".java", "").replace(".kt", "Kt");
  }

  String get(String key) {
    return header.getOrDefault(key, "");
  }

  /** Takes names of folders, of classes, and of both as {@code folder/Class}. */
  boolean isAmong(Collection<String> names) {
    return names.contains(folder()) || names.contains(name()) || names.contains(toString());
  }

  boolean has(String key) {
    return header.containsKey(key);
  }

  /** The words of a line; none if there is no such line. */
  List<String> words(String key) {
    return has(key) ? List.of(get(key).strip().split(" +", -1)) : List.of();
  }

  /** The oldest release of the JDK that compiles it. */
  int release() {
    return Integer.parseInt(header.getOrDefault("jdk", "17"));
  }

  /** Whether it is compiled with the rest of its folder. */
  boolean needsOnlyJava17() {
    return release() <= 17 && !has("needs") && !isKotlin();
  }

  private boolean isKotlin() {
    return source.toString().endsWith(".kt");
  }

  /** Its options, as the agent takes them. */
  String options() {
    return get("with").replace(' ', ',');
  }

  /** Its options, as the launcher takes them. */
  String flags() {
    return options().isEmpty() ? "" : " --" + get("with").replace(" ", " --");
  }

  /** What follows {@code java}, with the libraries that the line of this key names. */
  List<String> command(String libraries) {
    return Stream.concat(words("jvm").stream(), Stream.of("-cp", classPath(libraries), name()))
        .toList();
  }

  private String classPath(String libraries) {
    if (isKotlin()) {
      return Programs.kotlin(folder());
    } else if (needsOnlyJava17()) {
      return Programs.classes(folder()).toString();
    }
    String jars =
        has(libraries)
            ? Programs.libraries(get(libraries).replaceAll("[^ :]+:([^ :]+):", "$1-"))
            : "";
    return Programs.compileOnce(List.of(source), jars, release())
        + (jars.isEmpty() ? "" : File.pathSeparator + jars);
  }

  @Override
  public String toString() {
    return folder() + "/" + name();
  }
}
