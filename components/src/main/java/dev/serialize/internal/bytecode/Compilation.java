package dev.serialize.internal.bytecode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serialize.internal.text.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** One Java source, compiled in memory. */
public final class Compilation {
  /** Calls of generic methods inside one another take the compiler exponential time. */
  private static final int MAX_SECONDS = 60;

  private final Map<String, ByteArrayOutputStream> classes = new TreeMap<>();
  public final List<Diagnostic<? extends JavaFileObject>> errors = new ArrayList<>();

  /** Why the compiler gave up without naming a place; empty if it did not. */
  public String crash = "";

  private Compilation() {}

  /** Takes what the source is to the user, such as "a script". */
  public static Compilation of(String source, String classPath, String what) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new UsageException(what + " needs a JDK, and this Java has no compiler");
    }
    Compilation done = new Compilation();
    FutureTask<String> task = new FutureTask<>(() -> done.compile(compiler, source, classPath));
    Thread thread = new Thread(task, "compiler");
    thread.setDaemon(true);
    thread.start();
    try {
      String crash = task.get(MAX_SECONDS, TimeUnit.SECONDS);
      return crash.isEmpty() ? done : crashed(crash);
    } catch (TimeoutException | InterruptedException e) {
      return crashed("it had not finished after " + MAX_SECONDS + " s");
    } catch (ExecutionException e) {
      return crashed(
          String.valueOf(
              e.getCause() instanceof IllegalStateException wrapper && wrapper.getCause() != null
                  ? wrapper.getCause()
                  : e.getCause()));
    }
  }

  private static Compilation crashed(String said) {
    Compilation none = new Compilation();
    none.crash =
        said.contains("StackOverflowError")
            ? "an expression or statement is too long or too deep"
            : said.strip().lines().findFirst().orElse("it did not say why");
    return none;
  }

  /** The class files, by their paths. */
  public Map<String, byte[]> files() {
    Map<String, byte[]> files = new TreeMap<>();
    classes.forEach(
        (name, bytes) -> files.put(name.replace('.', '/') + ".class", bytes.toByteArray()));
    return files;
  }

  /** The first error on one line, without its place. */
  public String firstMessage() {
    return errors
        .get(0)
        .getMessage(Locale.ROOT)
        .lines()
        .map(line -> line.strip().replaceAll("\\s+", " "))
        .filter(
            line ->
                !line.matches(
                    "location: .*(SerializeScript|SerializeExpression|\\$Own|\\$Global).*"))
        .collect(Collectors.joining("; "));
  }

  private String compile(JavaCompiler compiler, String source, String classPath)
      throws IOException {
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    List<String> options =
        List.of("-g", "-nowarn", "-proc:none", "-sourcepath", "", "-cp", classPath);
    StringWriter log = new StringWriter();
    boolean compiled;
    try (JavaFileManager files =
        new InMemory(compiler.getStandardFileManager(null, Locale.ROOT, UTF_8))) {
      compiled =
          compiler.getTask(log, files, diagnostics, options, null, List.of(input(source))).call();
    }
    diagnostics.getDiagnostics().stream()
        .filter(found -> found.getKind() == Diagnostic.Kind.ERROR)
        .forEach(errors::add);
    // From some of its phases, the compiler only prints that it has crashed.
    return !compiled && errors.isEmpty() ? log + " " : "";
  }

  private static JavaFileObject input(String text) {
    return new SimpleJavaFileObject(
        URI.create("source:/Expression.java"), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean lenient) {
        return text;
      }

      @Override
      public boolean isNameCompatible(String name, Kind asked) {
        return !name.endsWith("-info");
      }
    };
  }

  private final class InMemory extends ForwardingJavaFileManager<JavaFileManager> {
    InMemory(JavaFileManager files) {
      super(files);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(URI.create("source:/Expression.class"), kind) {
        @Override
        public OutputStream openOutputStream() {
          return classes.computeIfAbsent(name, unused -> new ByteArrayOutputStream());
        }
      };
    }
  }
}
