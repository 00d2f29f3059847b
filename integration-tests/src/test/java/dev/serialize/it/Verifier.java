package dev.serialize.it;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.options.Settings;
import dev.serialize.internal.session.Embedded;
import dev.serialize.internal.session.Plans;
import dev.serialize.internal.session.Subject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * A main class that has the JVM link, and so verify, the rewritten form of every class in some
 * jars.
 */
final class Verifier {
  private Verifier() {}

  public static void main(String[] jars) throws IOException {
    Attachment.ensure();
    List<String> names = new ArrayList<>();
    for (String jar : jars) {
      try (JarFile file = new JarFile(jar)) {
        file.stream()
            .map(JarEntry::getName)
            .filter(name -> name.endsWith(".class") && !name.contains("-"))
            .forEach(name -> names.add(name.replace(".class", "").replace('/', '.')));
      }
    }
    ClassLoader original = Verifier.class.getClassLoader();
    Subject subject =
        mirror -> {
          // A class may need a library that is not there, with us or without us.
          List<String> broken =
              names.stream()
                  .filter(name -> link(name, mirror) != null && link(name, original) == null)
                  .toList();
          broken.forEach(name -> System.out.println(name + ": " + link(name, mirror)));
          System.out.println(
              names.stream().filter(name -> link(name, mirror) == null).count() + " verified");
          return () -> {};
        };
    // A search has every kind of hook.
    Settings settings = new Settings(Options.parse("strategy=reach,points=all,seed=1,patience=1h"));
    Settings sampled = new Settings(Options.NONE);
    String verdict =
        Embedded.withHarness(
            settings,
            original,
            subject,
            harness -> harness.run(() -> Plans.sample(sampled, 1, false)).ending().verdict().name(),
            finding -> finding.text);
    System.out.println(verdict);
  }

  @SuppressWarnings("ReturnValueIgnored") // Asking is what makes the JVM verify the class.
  private static Throwable link(String name, ClassLoader loader) {
    try {
      Class.forName(name, false, loader).getDeclaredConstructors();
      return null;
    } catch (ClassNotFoundException | LinkageError e) {
      return e;
    }
  }
}
