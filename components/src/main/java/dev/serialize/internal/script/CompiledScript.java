package dev.serialize.internal.script;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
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
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** The class files of a script. Their file name and line numbers are the script's own. */
public final class CompiledScript {
  private final TickScript script;
  private final ScriptSource source;
  private final Map<String, ByteArrayOutputStream> classes = new TreeMap<>();
  private final List<Diagnostic<? extends JavaFileObject>> errors = new ArrayList<>();

  private CompiledScript(TickScript script, boolean oneScope, String classPath) {
    this.script = script;
    source = new ScriptSource(script, oneScope);
    compile(classPath);
  }

  /** Throws a {@link UsageException} that names the line of the first error. */
  public static CompiledScript of(TickScript script, String classPath) {
    CompiledScript best = new CompiledScript(script, true, classPath);
    // Two blocks of a thread may declare the same variable, or one may end in a throw.
    if (best.errors.stream()
        .anyMatch(error -> error.getCode().matches(".*(already\\.defined|unreachable).*"))) {
      best = new CompiledScript(script, false, classPath);
    }
    if (!best.errors.isEmpty()) {
      throw best.firstError();
    }
    return best;
  }

  public String className() {
    return source.className();
  }

  /** The name that stack frames have for the script. */
  public String fileName() {
    return new File(script.file()).getName();
  }

  /** Names the content, so that the classes of an earlier failure are never overwritten. */
  public String digest() {
    int hash = fileName().hashCode();
    for (ByteArrayOutputStream bytes : classes.values()) {
      hash = 31 * hash + Arrays.hashCode(renumber(bytes.toByteArray()));
    }
    return Integer.toHexString(hash);
  }

  /** The class files, by their paths. */
  public Map<String, byte[]> files() {
    Map<String, byte[]> files = new TreeMap<>();
    classes.forEach(
        (name, bytes) ->
            files.put(name.replace('.', '/') + ".class", renumber(bytes.toByteArray())));
    return files;
  }

  private UsageException firstError() {
    Diagnostic<? extends JavaFileObject> error = errors.get(0);
    String message =
        error
            .getMessage(Locale.ROOT)
            .lines()
            .map(line -> line.strip().replaceAll("\\s+", " "))
            .filter(line -> !line.matches("location: .*(SerializeScript|\\$Own|\\$Global).*"))
            .collect(Collectors.joining("; "));
    return new UsageException(
        Text.plain(
            script.file() + ":" + source.scriptLine(error.getLineNumber()) + ": " + message));
  }

  private void compile(String classPath) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new UsageException("a script needs a JDK, and this Java has no compiler");
    }
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    List<String> options =
        List.of(
            "-g",
            "-nowarn",
            "-proc:none",
            "-sourcepath",
            "",
            "-cp",
            classPath + File.pathSeparator + Commands.jar());
    try (JavaFileManager files =
        new InMemory(compiler.getStandardFileManager(null, Locale.ROOT, UTF_8))) {
      compiler
          .getTask(new StringWriter(), files, diagnostics, options, null, List.of(new Input()))
          .call();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (IllegalStateException e) {
      throw new UsageException(
          Text.plain(script.file() + ":1: the compiler gave up: " + e.getCause()), e);
    }
    diagnostics.getDiagnostics().stream()
        .filter(found -> found.getKind() == Diagnostic.Kind.ERROR)
        .forEach(errors::add);
  }

  private byte[] renumber(byte[] bytes) {
    ClassNode node = new ClassNode();
    new ClassReader(bytes).accept(node, 0);
    node.sourceFile = fileName();
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof LineNumberNode number) {
          number.line = source.scriptLine(number.line);
        }
      }
    }
    ClassWriter writer = new ClassWriter(0);
    node.accept(writer);
    return writer.toByteArray();
  }

  private final class Input extends SimpleJavaFileObject {
    Input() {
      super(URI.create("script:/Script.java"), Kind.SOURCE);
    }

    @Override
    public CharSequence getCharContent(boolean lenient) {
      return source.text();
    }

    @Override
    public boolean isNameCompatible(String name, Kind asked) {
      return !name.endsWith("-info");
    }
  }

  private final class InMemory extends ForwardingJavaFileManager<JavaFileManager> {
    InMemory(JavaFileManager files) {
      super(files);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(URI.create("script:/Script.class"), kind) {
        @Override
        public OutputStream openOutputStream() {
          return classes.computeIfAbsent(name, unused -> new ByteArrayOutputStream());
        }
      };
    }
  }
}
