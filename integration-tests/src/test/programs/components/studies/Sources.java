import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/** Compiles the studies' mutants. */
class Sources {
  /** Takes source texts by class name. */
  static void compile(Map<String, String> sources, Path folder) throws Exception {
    Files.createDirectories(folder);
    List<String> arguments = new ArrayList<>(List.of("-g", "-proc:none", "-d", folder.toString()));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Path file = folder.resolve(source.getKey() + ".java");
      arguments.add(Files.writeString(file, source.getValue()).toString());
    }
    String[] words = arguments.toArray(new String[0]);
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, words) != 0) {
      throw new AssertionError("a mutant does not compile");
    }
  }
}
