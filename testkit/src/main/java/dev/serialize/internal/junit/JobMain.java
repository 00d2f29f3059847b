package dev.serialize.internal.junit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.terminal.Commands;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The main class of a {@link JobProcess}. It reads work from its input and writes the results to
 * its output, each as one marked line. All else that it prints is passed over.
 */
final class JobMain {
  static final String MARK = "serialize-job ";

  /** What makes another JVM like this one, but for its debugger. */
  record Setup(
      List<String> arguments,
      List<String> classPath,
      Map<String, String> properties,
      Locale locale,
      TimeZone zone)
      implements Serializable {
    /** The properties that describe a JVM or a build, and not the tests. */
    private static final Pattern NOT_FOR_TESTS =
        Pattern.compile(
            "java\\.(class|home|library|runtime|specification|vendor|version|vm).*"
                + "|(file|jdk\\.module|line|native|os|path|serialize|std\\w+|sun|surefire|user)\\..*");

    /** Must come before any run, which may change these. Takes the loader of the tests. */
    static Setup ofThisJvm(ClassLoader loader) {
      List<String> arguments =
          new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
      arguments.removeIf(Commands::startsDebugger);
      Map<String, String> properties = new HashMap<>();
      for (String name : System.getProperties().stringPropertyNames()) {
        properties.put(name, System.getProperty(name));
      }
      return new Setup(
          arguments, classPath(loader), properties, Locale.getDefault(), TimeZone.getDefault());
    }

    private static List<String> classPath(ClassLoader tests) {
      Set<String> path = new LinkedHashSet<>();
      path.addAll(List.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1)));
      addEntries(tests, path);
      addEntries(JobMain.class.getClassLoader(), path);
      addEntries(Thread.currentThread().getContextClassLoader(), path);
      return List.copyOf(path);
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

    /** Writes the file of arguments for a job's JVM. A class path can be longer than a command. */
    void writeForJob(Path file) throws IOException {
      write(file, arguments, classPath);
    }

    /** The same for a JVM of the launcher, which brings its own agent and gets no other set-up. */
    void writeForLauncher(Path file, Map<String, String> parameters) throws IOException {
      Map<String, String> all = new TreeMap<>(properties);
      all.putAll(parameters);
      // Mockito would else start a process to attach itself, whose end disturbs the first run.
      all.putIfAbsent("jdk.attach.allowAttachSelf", "true");
      all.keySet().removeIf(NOT_FOR_TESTS.asMatchPredicate());
      List<String> flags = new ArrayList<>(arguments);
      flags.removeIf(
          flag -> flag.startsWith("-javaagent:") && flag.endsWith("=" + Attachment.TESTS));
      all.forEach((name, value) -> flags.add("-D" + name + "=" + value));
      Path own = Commands.jar();
      write(
          file,
          flags,
          classPath.stream()
              .filter(entry -> !new File(entry).getName().equals(own.toFile().getName()))
              .toList());
    }

    private static void write(Path file, List<String> flags, List<String> path) throws IOException {
      String text =
          Stream.concat(flags.stream(), Stream.of("-cp", String.join(File.pathSeparator, path)))
              .map(word -> word.replaceAll("[\\\\\"]", "\\\\$0"))
              .map(word -> '"' + word.replace("\n", "\\n").replace("\r", "\\r") + "\"\n")
              .collect(Collectors.joining());
      Files.write(file, text.getBytes(System.getProperty("native.encoding", "UTF-8")));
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

  private static void serve(BufferedReader input, PrintStream output) throws IOException {
    Runnable closing = Platform.hasSessions() ? SessionStore.openOwn() : () -> {};
    try {
      output.print(encode(null));
      for (String line = input.readLine(); line != null; line = input.readLine()) {
        output.print(encode(((Jobs.Work<?>) requireNonNull(decode(line))).get()));
      }
    } finally {
      closing.run();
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
