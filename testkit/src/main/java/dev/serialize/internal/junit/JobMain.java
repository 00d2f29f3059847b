package dev.serialize.internal.junit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintStream;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The main class of a {@link JobProcess}. It reads work from its input and writes the results to
 * its output, each as one marked line. All else that it prints is passed over.
 */
final class JobMain {
  static final String MARK = "serialize-job ";

  /** What makes another JVM like this one. */
  record Setup(List<String> arguments, Map<String, String> properties, Locale locale, TimeZone zone)
      implements Serializable {
    /** Must come before any run, which may change these. Takes the loader of the tests. */
    static Setup ofThisJvm(ClassLoader loader) {
      List<String> arguments =
          new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
      arguments.addAll(List.of("-cp", classPath(loader), JobMain.class.getName()));
      Map<String, String> properties = new HashMap<>();
      for (String name : System.getProperties().stringPropertyNames()) {
        properties.put(name, System.getProperty(name));
      }
      return new Setup(arguments, properties, Locale.getDefault(), TimeZone.getDefault());
    }

    private static String classPath(ClassLoader tests) {
      Set<String> path = new LinkedHashSet<>();
      path.addAll(List.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1)));
      addEntries(tests, path);
      addEntries(JobMain.class.getClassLoader(), path);
      addEntries(Thread.currentThread().getContextClassLoader(), path);
      return String.join(File.pathSeparator, path);
    }

    private static void addEntries(@Nullable ClassLoader loader, Set<String> path) {
      if (loader == null) {
        return;
      }
      addEntries(loader.getParent(), path);
      // A build tool may take its own jars out of the property, the launcher's among them.
      Stream.concat(
              Stream.of(loader instanceof URLClassLoader known ? known.getURLs() : new URL[0]),
              loader.resources(JarFile.MANIFEST_NAME))
          .map(url -> url.toString().replaceFirst("^jar:(.*)!/[^!]*$", "$1"))
          .filter(url -> url.startsWith("file:") && !url.endsWith(JarFile.MANIFEST_NAME))
          .map(url -> URLDecoder.decode(url.substring("file:".length()).replace("+", "%2B"), UTF_8))
          .forEach(file -> path.add(new File(file).getPath()));
    }

    /** Its breakpoints would not be hit in another JVM. */
    boolean hasDebugger() {
      return arguments.stream().anyMatch(word -> word.matches("-(agentlib:|Xrun)jdwp.*"));
    }
  }

  private JobMain() {}

  public static void main(String[] arguments) {
    // Input is read only between two pieces of work, and the build may be killed during one.
    var unused =
        ProcessHandle.current()
            .parent()
            .map(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    System.setIn(InputStream.nullInputStream());
    try {
      Setup setup = (Setup) requireNonNull(decode(input.readLine()));
      System.getProperties().putAll(setup.properties);
      Locale.setDefault(setup.locale);
      TimeZone.setDefault(setup.zone);
      serve(input, System.out);
    } catch (Exception | Error e) {
      System.out.println(e);
    }
    System.exit(0);
  }

  @SuppressWarnings("try") // The session only has to be open.
  private static void serve(BufferedReader input, PrintStream output) throws Exception {
    try (AutoCloseable unused = Platform.hasSessions() ? SessionStore.openOwn() : () -> {}) {
      output.print(encode(null));
      for (String line = input.readLine(); line != null; line = input.readLine()) {
        output.print(encode(((Jobs.Work<?>) requireNonNull(decode(line))).get()));
      }
    }
  }

  static String encode(@Nullable Object message) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(message);
    }
    return MARK + Base64.getEncoder().encodeToString(bytes.toByteArray()) + "\n";
  }

  static @Nullable Object decode(String line) throws IOException {
    try {
      byte[] bytes = Base64.getDecoder().decode(line.substring(line.indexOf(MARK) + MARK.length()));
      return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    } catch (ClassNotFoundException | IllegalArgumentException e) {
      throw new IOException(e);
    }
  }
}
