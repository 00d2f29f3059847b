package dev.serialize.internal.rewrite;

import dev.serialize.internal.bridge.FileHooks;
import dev.serialize.internal.text.UsageException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Has each method by which the JDK reaches beyond the JVM ask {@link FileHooks#attempt} first. Few
 * commands need that, so these patches are apart from those of every start, and check themselves.
 */
public final class OutwardCalls implements ClassFileTransformer {
  public static final String FILES = "sun/nio/fs/UnixNativeDispatcher";

  /** By class, patterns of method names. Each must match some method. */
  private static final Map<String, List<String>> METHODS =
      Map.of(
          "java/net/InetAddress",
          List.of(
              "getAddressesFromNameService",
              "getHostFromNameService",
              "getLocalHost",
              "isReachable"),
          "sun/nio/ch/Net",
          List.of("socket", "serverSocket"),
          "sun/nio/ch/UnixDomainSockets",
          List.of("socket"),
          "java/lang/ProcessBuilder",
          List.of("start", "startPipeline"),
          "java/lang/ProcessHandleImpl",
          List.of("destroyProcess"),
          "java/lang/Runtime",
          List.of("load0", "loadLibrary0"),
          "java/io/FileOutputStream",
          List.of("open"),
          "java/io/RandomAccessFile",
          List.of("open"),
          "java/io/File",
          List.of(
              "createNewFile",
              "createTempFile",
              "delete",
              "deleteOnExit",
              "mkdir",
              "renameTo",
              "set[A-Z].*"),
          FILES,
          List.of(
              "open(at)?",
              "(un|sym)?link(at)?",
              "rename(at)?",
              "mkdir|rmdir|mknod",
              "[fl]?ch(mod|own)(at)?",
              "[fl]?utime.*",
              "f(set|remove)xattr"));

  private final Set<String> patched = ConcurrentHashMap.newKeySet();

  private OutwardCalls() {}

  /** Throws a {@link UsageException} if this JDK lacks one of the methods. */
  public static void install(Instrumentation instrumentation) {
    OutwardCalls calls = new OutwardCalls();
    String missing;
    try {
      List<Class<?>> classes = new ArrayList<>();
      for (String name : METHODS.keySet()) {
        classes.add(Class.forName(name.replace('/', '.'), false, null));
      }
      instrumentation.addTransformer(calls, true);
      instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
      missing =
          METHODS.entrySet().stream()
              .flatMap(row -> row.getValue().stream().map(pattern -> row.getKey() + "." + pattern))
              .filter(method -> !calls.patched.contains(method))
              .findFirst()
              .orElse("");
    } catch (ClassNotFoundException | UnmodifiableClassException e) {
      missing = String.valueOf(e.getMessage());
    }
    if (!missing.isEmpty()) {
      throw new UsageException(
          "on this JDK guessed calls cannot be kept from files and the network (it has no "
              + missing
              + "); name the calls with --calls");
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    List<String> patterns = loader != null || name == null ? null : METHODS.get(name);
    if (patterns == null) {
      return null;
    }
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, 0);
    List<String> found = new ArrayList<>();
    for (String pattern : patterns) {
      for (MethodNode method : type.methods) {
        if (method.name.matches(pattern) && method.instructions.size() > 0) {
          method.instructions.insert(ask(type.name, method).list);
          found.add(name + "." + pattern);
        }
      }
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    byte[] rewritten = writer.toByteArray();
    patched.addAll(found);
    return rewritten;
  }

  private static Code ask(String owner, MethodNode method) {
    List<Type> values = new ArrayList<>(List.of(Type.getArgumentTypes(method.desc)));
    if ((method.access & Opcodes.ACC_STATIC) == 0) {
      values.add(0, Type.getObjectType(owner));
    }
    Code code =
        new Code()
            .add(new LdcInsnNode(owner + "." + method.name))
            .push(values.size())
            .add(new TypeInsnNode(Opcodes.ANEWARRAY, Code.OBJECT));
    int slot = 0;
    for (int i = 0; i < values.size(); i++) {
      code.op(Opcodes.DUP).push(i).load(values.get(i), slot).box(values.get(i)).op(Opcodes.AASTORE);
      slot += values.get(i).getSize();
    }
    return code.hook(FileHooks.class, "attempt", "(Ljava/lang/String;[" + Code.REF + ")V");
  }
}
