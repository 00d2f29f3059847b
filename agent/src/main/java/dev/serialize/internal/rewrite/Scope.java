package dev.serialize.internal.rewrite;

import dev.serialize.internal.model.Rules;
import dev.serialize.internal.text.Text;
import java.util.List;

/**
 * Which classes are the program's, and which hooks they get.
 *
 * @param plainAccesses whether plain fields and array elements get hooks
 * @param allocations whether allocations do, which only a systematic search needs
 * @param include patterns of the classes whose plain accesses get hooks; all if there is none
 * @param exclude patterns of the classes whose plain accesses get none
 * @param ignore patterns of further classes to leave as they are, like the tools
 * @param memory whose accesses get the hooks for stale reads
 */
public record Scope(
    boolean plainAccesses,
    boolean allocations,
    List<String> include,
    List<String> exclude,
    List<String> ignore,
    Rules.Memory memory) {

  public static final Scope DEFAULT =
      new Scope(true, false, List.of(), List.of(), List.of(), Rules.Memory.SC);

  private static final String[] JDK = {
    "java/",
    "jdk/",
    "sun/",
    "com/sun/tools/",
    "com/sun/net/httpserver/",
    "com/sun/management/",
    "com/sun/source/"
  };

  /** The JDK's packages below {@code javax}, a name that libraries use too. */
  private static final String[] JDK_EXTENSIONS = {
    "javax/crypto/",
    "javax/management/",
    "javax/naming/",
    "javax/net/",
    "javax/security/auth/",
    "javax/sql/",
    "javax/swing/",
    "javax/tools/",
    "javax/xml/"
  };

  /** What runs, measures or mocks a test. It keeps its state across runs and makes no choices. */
  private static final String[] TOOLS = {
    "dev/serialize/internal/",
    "dev/serialize/junit/",
    "dev/serialize/api/",
    "org/junit/",
    "org/opentest4j/",
    "org/apiguardian/",
    "org/testng/",
    "org/hamcrest/",
    "junit/",
    "org/jacoco/",
    "org/mockito/",
    "net/bytebuddy/",
    "org/objenesis/"
  };

  static boolean isJdk(String name) {
    return startsWithAny(name, JDK) || startsWithAny(name, JDK_EXTENSIONS);
  }

  static boolean isTool(String name) {
    return startsWithAny(name, TOOLS);
  }

  static boolean startsWithAny(String name, String... prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Tells scopes apart. A record's own methods would link a call site while a class loads. */
  String key() {
    return " " + plainAccesses + allocations + include + exclude + ignore + memory;
  }

  /** Takes an internal name. */
  public boolean isProgram(String name) {
    return !name.startsWith("[") && !isJdk(name) && !isTool(name) && !matchesAny(name, ignore);
  }

  boolean hooksPlainAccesses(String name) {
    return plainAccesses && includes(name);
  }

  boolean includes(String name) {
    return (include.isEmpty() || matchesAny(name, include)) && !matchesAny(name, exclude);
  }

  /** A pattern is a class name, which covers its nested classes, where {@code *} is any text. */
  public static boolean matchesAny(String internalName, List<String> patterns) {
    for (String pattern : patterns) {
      String name = internalName.replace('/', '.');
      if (Text.matches(name, pattern) || Text.matches(name, pattern + "$*")) {
        return true;
      }
    }
    return false;
  }

  /** Whether a pattern names the object's class or a superclass. It may leave the package out. */
  public static boolean matchesClassOf(Object object, List<String> patterns) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      if (matchesAny(type.getName(), patterns) || matchesAny(type.getSimpleName(), patterns)) {
        return true;
      }
    }
    return false;
  }
}
