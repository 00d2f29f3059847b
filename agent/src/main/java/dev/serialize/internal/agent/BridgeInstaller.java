package dev.serialize.internal.agent;

import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkCheck;
import dev.serialize.internal.terminal.Commands;
import dev.serialize.internal.text.UsageException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Defines the bridge in {@code java.lang}, without opening that package to the program. */
public final class BridgeInstaller {
  /**
   * A jar with classes in {@code java.lang} cannot be on the module path, so they have their own.
   */
  private static final String BRIDGE = "META-INF/serialize/bridge.jar";

  private static final String PREFIX = "java/lang/Serialize";

  private BridgeInstaller() {}

  /**
   * Is loaded apart from all else, so that the module to which we open {@code java.lang} is its
   * own.
   */
  public static final class Key implements Callable<MethodHandles.Lookup> {
    public Key() {}

    @Override
    public MethodHandles.Lookup call() throws IllegalAccessException {
      return MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup());
    }
  }

  private static final class KeyLoader extends ClassLoader {
    KeyLoader() {
      super(null);
    }

    Class<?> define(byte[] classFile) {
      return defineClass(null, classFile, 0, classFile.length);
    }
  }

  /** Throws a {@link UsageException} if the JDK does not fit, or the agent is there already. */
  public static void install(Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    JdkCheck check = JdkCheck.ofThisJvm();
    define(instrumentation);
    JdkAccess.install(check);
  }

  private static void define(Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    try (JarFile jar = new JarFile(Commands.jar().toFile(), false)) {
      String keyFile = BridgeInstaller.class.getName().replace('.', '/') + "$Key.class";
      Class<?> key = new KeyLoader().define(read(jar, jar.getJarEntry(keyFile)));
      instrumentation.redefineModule(
          Object.class.getModule(),
          Set.of(),
          Map.of(),
          Map.of("java.lang", Set.of(key.getModule())),
          Set.of(),
          Map.of());
      MethodHandles.Lookup lookup = open((Callable<?>) key.getConstructor().newInstance());
      List<Class<?>> classes = new ArrayList<>();
      ZipInputStream bridge =
          new ZipInputStream(new ByteArrayInputStream(read(jar, jar.getJarEntry(BRIDGE))));
      for (ZipEntry entry = bridge.getNextEntry(); entry != null; entry = bridge.getNextEntry()) {
        if (entry.getName().startsWith(PREFIX) && entry.getName().endsWith(".class")) {
          byte[] classFile = bridge.readAllBytes();
          boolean enlarged = entry.getName().equals(PREFIX + "StackRoom.class");
          classes.add(lookup.defineClass(enlarged ? withLargeFrames(classFile) : classFile));
        }
      }
      // A hook must never be the first to need a class.
      for (Class<?> type : classes) {
        lookup.ensureInitialized(type);
      }
    } catch (LinkageError e) {
      if (String.valueOf(e.getMessage()).contains("duplicate")) {
        throw new UsageException(
            "the agent is given twice; the launcher adds it by itself, and in a JVM that runs tests its only option is '"
                + Attachment.TESTS
                + "'",
            e);
      }
      throw e;
    }
  }

  /** See {@code StackRoom}. A local variable takes eight bytes. */
  private static byte[] withLargeFrames(byte[] classFile) {
    ClassNode node = new ClassNode();
    new ClassReader(classFile).accept(node, 0);
    for (MethodNode method : node.methods) {
      if (method.name.startsWith("for")) {
        method.maxLocals = method.name.equals("forOperation") ? 1024 : 2048;
      }
    }
    ClassWriter writer = new ClassWriter(0);
    node.accept(writer);
    return writer.toByteArray();
  }

  private static MethodHandles.Lookup open(Callable<?> key) throws InvocationTargetException {
    try {
      return (MethodHandles.Lookup) key.call();
    } catch (Exception e) {
      throw new InvocationTargetException(e);
    }
  }

  private static byte[] read(JarFile jar, JarEntry entry) throws IOException {
    try (InputStream in = jar.getInputStream(entry)) {
      return in.readAllBytes();
    }
  }
}
