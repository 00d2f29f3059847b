package dev.serialize.internal.world;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.rewrite.Scope;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Defines the program's classes once more, from the class files that another loader finds. */
public final class MirrorLoader extends ClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final Scope scope;
  private final Map<String, ProtectionDomain> domains = new ConcurrentHashMap<>();

  public MirrorLoader(ClassLoader original, Scope scope) {
    super(original instanceof MirrorLoader mirror ? mirror.getParent() : original);
    this.scope = scope;
  }

  /** The scope of the mirror that a loader is, or descends from; null if there is none. */
  public static @Nullable Scope scopeOf(ClassLoader loader) {
    for (ClassLoader next = loader; next != null; next = next.getParent()) {
      if (next instanceof MirrorLoader mirror) {
        return mirror.scope;
      }
    }
    return null;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    Gate.beginQuiet();
    try {
      synchronized (getClassLoadingLock(name)) {
        Class<?> type = findLoadedClass(name);
        if (type == null) {
          type = mirror(name);
        }
        return type != null ? type : super.loadClass(name, resolve);
      }
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    } finally {
      Gate.endQuiet();
    }
  }

  private @Nullable Class<?> mirror(String name) throws IOException {
    String file = name.replace('.', '/') + ".class";
    URL url = scope.isProgram(name.replace('.', '/')) ? getParent().getResource(file) : null;
    if (url == null || url.toString().matches("jrt:/(java|jdk)\\..*")) {
      return null;
    }
    try (InputStream in = getParent().getResourceAsStream(file)) {
      byte[] bytes = requireNonNull(in).readAllBytes();
      return defineClass(name, bytes, 0, bytes.length, domain(url.toString(), file));
    }
  }

  /** Coverage tools skip classes that have no location. */
  private ProtectionDomain domain(String url, String file) {
    int inJar = url.lastIndexOf("!/");
    String root =
        url.startsWith("jar:") && inJar > 0
            ? url.substring("jar:".length(), inJar)
            : url.substring(0, Math.max(0, url.length() - file.length()));
    return domains.computeIfAbsent(root, this::domainOf);
  }

  private ProtectionDomain domainOf(String root) {
    URL location;
    try {
      location = java.net.URI.create(root).toURL();
    } catch (IOException | IllegalArgumentException inMemory) {
      location = null;
    }
    return new ProtectionDomain(new CodeSource(location, (CodeSigner[]) null), null, this, null);
  }
}
