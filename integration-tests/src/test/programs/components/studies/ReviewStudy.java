import dev.serialize.internal.bytecode.UserClassPath;
import dev.serialize.internal.review.Review;
import java.io.*;
import java.lang.reflect.Modifier;
import java.util.*;
import java.util.jar.*;
import java.util.spi.ToolProvider;

/**
 * Reviews each public top-level class of a jar that has a lock. Takes a class path and the jar. Prints
 * the number of those classes, and then each distinct warning.
 */
public class ReviewStudy {
  public static void main(String[] args) throws Exception {
    ClassLoader loader = new UserClassPath(args[0]).loader();
    Set<String> warnings = new LinkedHashSet<>();
    int count = 0;
    try (JarFile jar = new JarFile(args[1])) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName().replaceFirst("\\.class$", "").replace('/', '.');
        if (entry.getName().matches("[^$-]*\\.class") && isPublicClass(name, loader) && hasLock(name, args[1])) {
          count++;
          Review.of(loader, name).remarks().forEach(remark -> warnings.add(remark.odds() + " " + remark));
        }
      }
    }
    System.out.println(count);
    warnings.forEach(System.out::println);
  }

  static boolean isPublicClass(String name, ClassLoader loader) {
    try {
      Class<?> type = Class.forName(name, false, loader);
      return Modifier.isPublic(type.getModifiers()) && !type.isInterface();
    } catch (ClassNotFoundException | LinkageError needsAnotherLibrary) {
      return false;
    }
  }

  static boolean hasLock(String name, String jar) {
    StringWriter code = new StringWriter();
    PrintWriter out = new PrintWriter(code);
    ToolProvider.findFirst("javap").orElseThrow().run(out, out, "-p", "-c", "-cp", jar, name);
    return code.toString().matches("(?s).*( synchronized |: monitorenter|concurrent/locks/).*");
  }
}
