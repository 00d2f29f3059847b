package dev.serialize.internal.script;

import dev.serialize.internal.bytecode.Compilation;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.io.File;
import java.util.Arrays;
import java.util.Map;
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
  private final Compilation compilation;

  private CompiledScript(TickScript script, boolean oneScope, String classPath) {
    this.script = script;
    source = new ScriptSource(script, oneScope);
    compilation =
        Compilation.of(source.text(), classPath + File.pathSeparator + Commands.jar(), "a script");
    if (!compilation.crash.isEmpty()) {
      // The compiler names no place then, so the longest line is the best guess.
      throw error(
          source.longestScriptLine(),
          "the compiler gave up, perhaps on this line: " + compilation.crash);
    }
  }

  /** Throws a {@link UsageException} that names the line of the first error. */
  public static CompiledScript of(TickScript script, String classPath) {
    CompiledScript best = new CompiledScript(script, true, classPath);
    // Two blocks of a thread may declare the same variable, or one may end in a throw.
    if (best.compilation.errors.stream()
        .anyMatch(error -> error.getCode().matches(".*(already\\.defined|unreachable).*"))) {
      best = new CompiledScript(script, false, classPath);
    }
    if (!best.compilation.errors.isEmpty()) {
      throw best.error(
          best.source.scriptLine(best.compilation.errors.get(0).getLineNumber()),
          best.compilation.firstMessage());
    }
    return best;
  }

  private UsageException error(int line, String message) {
    return new UsageException(Text.plain(script.file() + ":" + line + ": " + message));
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
    for (byte[] bytes : files().values()) {
      hash = 31 * hash + Arrays.hashCode(bytes);
    }
    return Integer.toHexString(hash);
  }

  /** The class files, by their paths. */
  public Map<String, byte[]> files() {
    Map<String, byte[]> files = compilation.files();
    files.replaceAll((path, bytes) -> renumber(bytes));
    return files;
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
}
