package dev.serialize.internal.bytecode;

import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A class path as the user has written it for {@code java -cp}. */
public record UserClassPath(String text) {
  /** Throws a {@link UsageException} unless some entry exists. */
  public void check() {
    if (entries().stream().noneMatch(File::exists)) {
      throw new UsageException("nothing on the class path exists: " + Text.plain(text));
    }
  }

  /** Without wildcards, which only the JDK's launchers understand. */
  public String expanded() {
    return entries().stream().map(File::getPath).collect(Collectors.joining(File.pathSeparator));
  }

  /** The same, for a JVM that works in another folder. */
  public String absolute() {
    return entries().stream()
        .map(File::getAbsolutePath)
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** A loader for these entries and more. */
  public ClassLoader loader(Path... more) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (File entry : entries()) {
      urls.add(entry.toURI().toURL());
    }
    for (Path entry : more) {
      urls.add(entry.toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(new URL[0]), UserClassPath.class.getClassLoader());
  }

  List<File> entries() {
    List<File> entries = new ArrayList<>();
    for (String entry : text.split(File.pathSeparator, -1)) {
      File file = new File(entry.isEmpty() ? "." : entry);
      if (file.getName().equals("*")) {
        File[] jars =
            file.getAbsoluteFile()
                .getParentFile()
                .listFiles((folder, name) -> name.matches("(?s).*\\.(jar|JAR)"));
        entries.addAll(jars == null ? List.of() : new TreeSet<>(List.of(jars)));
      } else {
        entries.add(file);
      }
    }
    return entries;
  }
}
