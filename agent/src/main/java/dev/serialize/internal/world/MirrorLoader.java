package dev.serialize.internal.world;

import static java.util.Objects.requireNonNullElse;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.LinkHooks;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.rewrite.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.ByteBuffer;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * Defines the program's classes once more, from the class files that another loader finds. A class
 * that the program generates serves every run that generates the same bytes.
 */
public final class MirrorLoader extends ClassLoader implements LinkHooks.Keeper {
  /** Beyond so many generated classes the loader is replaced, so that they can be collected. */
  private static final int MAX_GENERATED = 5000;

  /** A class file of the program's making, and the latest run that has defined it. */
  private record Generated(ByteBuffer classFile, long run) {}

  static {
    registerAsParallelCapable();
  }

  private final Scope scope;
  private final MirrorModules modules;
  private final Map<List<Object>, ProtectionDomain> domains = new ConcurrentHashMap<>();

  private final Map<String, Generated> generated = new ConcurrentHashMap<>();
  private long run;
  private @Nullable String clash;
  private @Nullable MirrorLoader successor;

  public MirrorLoader(ClassLoader original, Scope scope) {
    super(original instanceof MirrorLoader mirror ? mirror.getParent() : original);
    this.scope = scope;
    modules = new MirrorModules(this, scope);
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

  /** The loader for the next run: this one, or the one that has replaced it. */
  public MirrorLoader forNextRun() {
    if (successor == null && (clash != null || generated.size() > MAX_GENERATED)) {
      successor = new MirrorLoader(this, scope);
    }
    run++;
    return successor == null ? this : successor.forNextRun();
  }

  /** The name of a class that a run could not define, because an earlier one's differs; or null. */
  public @Nullable String clash() {
    return clash;
  }

  @Override
  public @Nullable Class<?> definedBefore(byte[] classFile) {
    String file;
    try {
      file = new ClassReader(classFile).getClassName();
    } catch (RuntimeException malformed) {
      return null;
    }
    String name = file.replace('/', '.');
    boolean hidden = hides(name);
    // A mocking tool remembers its classes itself.
    if (!keeps(name) && (Tools.areAtWork() || getParent().getResource(file + ".class") != null)) {
      return null;
    }
    Class<?> type = findLoadedClass(name);
    if (type != null && !hidden) {
      return null;
    }
    Generated now = new Generated(ByteBuffer.wrap(classFile), run);
    Generated before = generated.put(name, now);
    if (type != null && before != null && !before.classFile.equals(now.classFile)) {
      clash = name;
      return null;
    }
    return type;
  }

  @Override
  public boolean keeps(String name) {
    return generated.containsKey(name);
  }

  @Override
  public boolean hides(String name) {
    Generated known = generated.get(name);
    return known != null && known.run != run;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (Gate.controlled() && hides(name)) {
      throw new ClassNotFoundException(name);
    }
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
    URLConnection connection = url.openConnection();
    byte[] bytes;
    try (InputStream in = connection.getInputStream()) {
      bytes = in.readAllBytes();
    }
    // A jar knows the signers of an entry only once that has been read.
    JarURLConnection jar = connection instanceof JarURLConnection inJar ? inJar : null;
    ProtectionDomain domain =
        domain(url.toString(), file, jar == null ? null : jar.getJarEntry().getCodeSigners());
    if (jar != null && name.contains(".")) {
      definePackage(
          name.substring(0, name.lastIndexOf('.')), jar, domain.getCodeSource().getLocation());
    }
    return defineClass(name, bytes, 0, bytes.length, domain);
  }

  /** Gives a package the title, version and seal from its jar's manifest. */
  private void definePackage(String name, JarURLConnection jar, @Nullable URL location)
      throws IOException {
    Manifest manifest =
        getDefinedPackage(name) != null || modules.hasPackage(name) ? null : jar.getManifest();
    if (manifest == null) {
      return;
    }
    Attributes values = new Attributes(manifest.getMainAttributes());
    values.putAll(
        requireNonNullElse(manifest.getAttributes(name.replace('.', '/') + "/"), new Attributes()));
    try {
      definePackage(
          name,
          values.getValue(Attributes.Name.SPECIFICATION_TITLE),
          values.getValue(Attributes.Name.SPECIFICATION_VERSION),
          values.getValue(Attributes.Name.SPECIFICATION_VENDOR),
          values.getValue(Attributes.Name.IMPLEMENTATION_TITLE),
          values.getValue(Attributes.Name.IMPLEMENTATION_VERSION),
          values.getValue(Attributes.Name.IMPLEMENTATION_VENDOR),
          Boolean.parseBoolean(values.getValue(Attributes.Name.SEALED)) ? location : null);
    } catch (IllegalArgumentException definedByAnotherThread) {
      // It has used the same manifest.
    }
  }

  @Override
  protected @Nullable Class<?> findClass(@Nullable String module, String name) {
    try {
      Class<?> type = loadClass(name, false);
      return type.getClassLoader() == this ? type : null;
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  @Override
  protected @Nullable URL findResource(@Nullable String module, String file) throws IOException {
    return module == null ? getResource(file) : modules.resource(module, file);
  }

  /** Coverage tools skip classes that have no location. */
  private ProtectionDomain domain(String url, String file, CodeSigner @Nullable [] signers) {
    int inJar = url.lastIndexOf("!/");
    String root =
        url.startsWith("jar:") && inJar > 0
            ? url.substring("jar:".length(), inJar)
            : url.substring(0, Math.max(0, url.length() - file.length()));
    return domains.computeIfAbsent(
        List.of(root, signers == null ? List.of() : List.of(signers)),
        unused -> domainOf(root, signers));
  }

  private ProtectionDomain domainOf(String root, CodeSigner @Nullable [] signers) {
    URL location;
    try {
      location = java.net.URI.create(root).toURL();
    } catch (IOException | IllegalArgumentException inMemory) {
      location = null;
    }
    return new ProtectionDomain(new CodeSource(location, signers), null, this, null);
  }
}
