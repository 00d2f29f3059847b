package dev.serialize.internal.subject;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.bytecode.Compilation;
import dev.serialize.internal.bytecode.ScratchFolder;
import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The Java expressions that a user has written, as classes. A class is named by a digest of its
 * source, so a replay finds it on the class path and needs no compiler. Stored schedules rely on
 * that source staying as it is.
 */
public final class Expressions implements Closeable {
  /** What an expression may name without its package. */
  static final List<String> IMPORTS =
      List.of(
          "java.util",
          "java.util.concurrent",
          "java.util.concurrent.atomic",
          "java.util.concurrent.locks",
          "java.util.function",
          "java.math",
          "java.time");

  /** For a run that has the classes on its path already. */
  public static final Expressions COMPILED = new Expressions(new UserClassPath(""), null);

  private static final String TEMPLATE =
      """
      public class %s {
        interface Value { Object get() throws Throwable; }
        interface Effect { void run() throws Throwable; }
        static Object result(Value value) throws Throwable { return value.get(); }
        static Object result(Effect effect) throws Throwable { effect.run(); return null; }
        @SuppressWarnings("unchecked") public static Object evaluate(Object given) throws Throwable { %s }
      }
      """;

  private final UserClassPath classPath;
  private final @Nullable ScratchFolder folder;
  private final Map<String, byte[]> files = new TreeMap<>();

  private Expressions(UserClassPath classPath, @Nullable ScratchFolder folder) {
    this.classPath = classPath;
    this.folder = folder;
  }

  public static Expressions on(UserClassPath classPath) throws IOException {
    return new Expressions(classPath, new ScratchFolder());
  }

  public UserClassPath classPath() {
    return classPath;
  }

  /** A loader for the user's classes and for these. */
  public ClassLoader loader() throws IOException {
    return classPath.loader(requireNonNull(folder).path);
  }

  /** Saves the classes below the folder, if there are any, and returns the class path with them. */
  public String keep(Path out) {
    if (files.isEmpty()) {
      return classPath.text();
    }
    Path kept = out.resolve("expressions-" + digest(files.keySet() + Runtime.version().toString()));
    try {
      ScratchFolder.write(files, kept);
    } catch (IOException e) {
      throw new UsageException("cannot write " + Text.plain(kept + ": " + e), e);
    }
    return classPath.text() + File.pathSeparator + kept;
  }

  /**
   * The class whose static method {@code evaluate(Object given)} has these statements.
   *
   * @param home the class in whose package they stand; null for none
   * @param written what the user wrote, for an error
   */
  Class<?> load(String statements, @Nullable Class<?> home, String written, ClassLoader loader)
      throws ClassNotFoundException {
    String place = home == null || SubjectClass.isJdk(home) ? "" : home.getPackageName();
    String simple = "SerializeExpression" + digest(statements);
    String name = place.isEmpty() ? simple : place + "." + simple;
    if (folder != null && !files.containsKey(name.replace('.', '/') + ".class")) {
      compile(
          (place.isEmpty() ? "" : "package " + place + "; ")
              + TEMPLATE.formatted(simple, statements).replace('\n', ' '),
          written,
          folder.path);
    }
    return Class.forName(name, false, loader);
  }

  private void compile(String source, String written, Path into) {
    Compilation compilation =
        Compilation.of(source, classPath.expanded(), "an argument that is no literal");
    if (!compilation.crash.isEmpty() || !compilation.errors.isEmpty()) {
      String why = compilation.crash.isEmpty() ? compilation.firstMessage() : compilation.crash;
      throw new UsageException(
          Text.plain(
              "cannot compile " + Text.shorten(written, 200) + ": " + Text.shorten(why, 800)));
    }
    files.putAll(compilation.files());
    try {
      ScratchFolder.write(compilation.files(), into);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives each class in the text its full name, so that the text needs no import anywhere. */
  static String qualify(String text, @Nullable Class<?> home, ClassFiles files) {
    List<String> prefixes = new ArrayList<>();
    if (home != null && !SubjectClass.isJdk(home)) {
      prefixes.addAll(
          List.of(
              home.getName() + "$",
              home.getPackageName().isEmpty() ? "" : home.getPackageName() + "."));
    }
    prefixes.add("");
    IMPORTS.forEach(name -> prefixes.add(name + "."));
    return Pattern.compile(CallText.QUOTED + "|(?<![\\w.$])\\p{Lu}[\\w$]*+")
        .matcher(text)
        .replaceAll(
            token ->
                Matcher.quoteReplacement(
                    prefixes.stream()
                            .filter(
                                prefix ->
                                    Character.isLetter(token.group().charAt(0))
                                        && files.find(prefix + token.group()) != null)
                            .map(prefix -> prefix.replace('$', '.'))
                            .findFirst()
                            .orElse("")
                        + token.group()));
  }

  private static String digest(String text) {
    return Long.toHexString(UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getMostSignificantBits());
  }

  @Override
  public void close() {
    if (folder != null) {
      folder.close();
    }
  }
}
