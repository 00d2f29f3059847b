package dev.serialize.it;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A program in {@code src/test/programs} whose first lines say what must come of it. */
record Known(Path source, Map<String, String> header) {
  private static final Pattern LINE = Pattern.compile("^// ([a-z-]+): (.*)$", Pattern.MULTILINE);

  /** Those of the folders that have such lines. */
  static List<Known> in(String... folders) {
    return Arrays.stream(folders)
        .flatMap(folder -> Programs.sources(folder).stream())
        .map(Known::read)
        .filter(known -> !known.header.isEmpty())
        .toList();
  }

  private static Known read(Path source) {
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
    return source.getFileName().toString().replace(".java", "");
  }

  String get(String key) {
    return header.getOrDefault(key, "");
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
    if (get(libraries).isEmpty()) {
      return Programs.named(folder() + "/" + name());
    }
    String path = Programs.libraries(get(libraries).replaceAll("[^ :]+:([^ :]+):", "$1-"));
    return List.of(
        "-cp", Programs.compile(List.of(source), path) + File.pathSeparator + path, name());
  }

  @Override
  public String toString() {
    return folder() + "/" + name();
  }
}
