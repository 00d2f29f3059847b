package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ENUM;
import static org.objectweb.asm.Opcodes.ASM9;

import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.model.SourceMaps;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.ClassNode;

/** The classes that one loader can name, known by their class files and never by loading them. */
public final class Shapes {
  private static volatile boolean anyFinalizes;

  private static final Map<ClassLoader, Shapes> BY_LOADER = new WeakHashMap<>();
  private static final Map<String, Optional<Shape>> JDK = new ConcurrentHashMap<>();

  /** The checksum of a class that has no class file. */
  private static final long MISSING = 0;

  /** How deep a hierarchy is followed. A deeper one is circular, and the JVM will say so. */
  private static final int MAX_DEPTH = 200;

  private final WeakReference<ClassLoader> loader;
  private final Scope scope;
  private final Map<String, Optional<Shape>> shapes = new ConcurrentHashMap<>();
  private final Map<String, List<String>> ancestries = new ConcurrentHashMap<>();

  /**
   * The checksums of the classes that have been looked at since each rewriting in progress began.
   */
  private final List<Map<String, Long>> consulted = new ArrayList<>();

  private final Map<String, Long> checksums = new ConcurrentHashMap<>();
  private final Map<String, ClassRef> refs = new HashMap<>();

  /** The classes that this loader defined and that have been rewritten. */
  private final Map<String, Shape> defined = new ConcurrentHashMap<>();

  private Shapes(ClassLoader loader, Scope scope) {
    this.loader = new WeakReference<>(loader);
    this.scope = scope;
  }

  static synchronized Shapes of(ClassLoader loader, Scope scope) {
    Shapes shapes = BY_LOADER.get(loader);
    if (shapes == null) {
      shapes = new Shapes(loader, scope);
      BY_LOADER.put(loader, shapes);
    }
    return shapes;
  }

  /** The shape of a class of the program, or null for any class that has not been rewritten so. */
  public static @Nullable Shape ofDefined(Class<?> type) {
    Shapes shapes;
    synchronized (Shapes.class) {
      shapes = BY_LOADER.get(type.getClassLoader());
    }
    return shapes == null ? null : shapes.defined.get(type.getName().replace('.', '/'));
  }

  /** The shape of a class that is being defined. Others may already rely on an earlier reading. */
  Shape defining(byte[] classFile) {
    Optional<Shape> known = shapes.get(new ClassReader(classFile).getClassName());
    Shape shape = known != null && known.isPresent() ? known.get() : parse(classFile, false);
    shapes.put(shape.name, Optional.of(shape));
    return shape;
  }

  /** Whether the loader has a class file of that name, as it has not for a generated class. */
  boolean hasClassFile(String name) {
    ClassLoader source = loader.get();
    Optional<Shape> known = shapes.get(name);
    return known != null && known.isPresent()
        || source != null && source.getResource(name + ".class") != null;
  }

  void rewritten(Shape shape) {
    defined.put(shape.name, shape);
    if (shape.sourceMap != null) {
      SourceMaps.add(shape.name.replace('/', '.'), shape.sourceMap);
    }
    if (shape.declares("finalize", "()V")) {
      anyFinalizes = true;
    }
  }

  /** Whether any class of the program that has loaded has a finalizer. */
  public static boolean anyFinalizes() {
    return anyFinalizes;
  }

  synchronized int number(String name) {
    ClassRef ref = refs.get(name);
    if (ref == null) {
      ref = ClassRef.create(name, loader);
      refs.put(name, ref);
    }
    return ref.number;
  }

  /** Null if the class file cannot be found. */
  @Nullable Shape get(String name) {
    Map<String, Optional<Shape>> cache = Scope.isJdk(name) ? JDK : shapes;
    Optional<Shape> shape = cache.get(name);
    if (shape == null) {
      shape = Optional.ofNullable(read(name));
      cache.put(name, shape);
    }
    if (cache == shapes) {
      note(name, shape);
    }
    return shape.orElse(null);
  }

  private synchronized void note(String name, Optional<Shape> shape) {
    for (int i = 0; i < consulted.size(); i++) {
      consulted.get(i).put(name, shape.isPresent() ? shape.get().checksum : MISSING);
    }
  }

  /** From now on the map gets the checksum of each class that is looked at, by any thread. */
  synchronized void beginNoting(Map<String, Long> into) {
    consulted.add(into);
  }

  @SuppressWarnings("ReferenceEquality")
  synchronized void endNoting(Map<String, Long> into) {
    int index = 0;
    while (consulted.get(index) != into) {
      index++;
    }
    consulted.remove(index);
  }

  /** That which the class's shape has or would have. */
  long checksum(String name) {
    Optional<Shape> shape = shapes.get(name);
    if (shape != null) {
      return shape.isPresent() ? shape.get().checksum : MISSING;
    }
    Long known = checksums.get(name);
    if (known == null) {
      byte[] classFile = classFile(name);
      known = classFile == null ? MISSING : Checksum.of(classFile);
      checksums.put(name, known);
    }
    return known;
  }

  private @Nullable Shape read(String name) {
    try {
      byte[] classFile = classFile(name);
      Shape shape = classFile == null ? null : parse(classFile, Scope.isJdk(name));
      return shape != null && shape.name.equals(name) ? shape : null;
    } catch (RuntimeException unreadable) {
      return null;
    }
  }

  private byte @Nullable [] classFile(String name) {
    ClassLoader source = loader.get();
    if (source == null || name.startsWith("[")) {
      return null;
    }
    String file = name + ".class";
    try (InputStream in =
        name.startsWith("java/util/") || name.startsWith("java/lang/")
            ? JdkTypes.classFile(file, source)
            : source.getResourceAsStream(file)) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException | RuntimeException unreadable) {
      return null;
    }
  }

  /** The JDK's classes need neither their code nor a checksum. */
  private static Shape parse(byte[] classFile, boolean isJdk) {
    int skip = isJdk ? ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG : 0;
    ClassNode node = new Outline();
    new ClassReader(classFile).accept(node, skip | ClassReader.SKIP_FRAMES);
    return new Shape(node, isJdk ? MISSING : Checksum.of(classFile));
  }

  /** A class with the code of only those methods that a shape looks into. */
  private static final class Outline extends ClassNode {
    Outline() {
      super(ASM9);
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int flags, String method, String descriptor, String generic, String[] exceptions) {
      MethodVisitor code = super.visitMethod(flags, method, descriptor, generic, exceptions);
      return method.equals("<clinit>") || (access & ACC_ENUM) != 0 ? code : null;
    }
  }

  /** The class, its superclasses and its interfaces, nearest first, up to the first JDK types. */
  List<String> ancestry(String name) {
    List<String> types = ancestries.get(name);
    if (types == null) {
      types = ancestry(name, false);
      // A class that is missing now may yet be generated.
      if (Scope.isJdk(name) || get(name) != null) {
        ancestries.put(name, types);
      }
    } else {
      // So they are noted.
      for (String type : types) {
        if (!Scope.isJdk(type)) {
          get(type);
        }
      }
    }
    return types;
  }

  private List<String> ancestry(String name, boolean throughJdk) {
    List<String> types = new ArrayList<>(List.of(name));
    for (int i = 0; i < types.size() && i < MAX_DEPTH; i++) {
      String type = types.get(i);
      boolean closed = Scope.isJdk(type) && (!throughJdk || type.equals(Code.OBJECT));
      Shape shape = closed ? null : get(type);
      if (shape != null) {
        if (shape.superName != null && !types.contains(shape.superName)) {
          types.add(shape.superName);
        }
        for (String parent : shape.interfaces) {
          if (!types.contains(parent)) {
            types.add(parent);
          }
        }
      }
    }
    return types;
  }

  boolean isSerializable(String name) {
    return ancestry(name, true).contains("java/io/Serializable");
  }

  /** The class that declares a field, or null if a class file on the way to it is missing. */
  @Nullable Shape declarerOfField(String owner, String field) {
    for (boolean throughJdk : new boolean[] {false, true}) {
      for (String type : throughJdk ? ancestry(owner, true) : ancestry(owner)) {
        Shape shape = throughJdk || !Scope.isJdk(type) ? get(type) : null;
        if (shape != null && shape.fields.containsKey(field)) {
          return shape;
        }
      }
    }
    return null;
  }

  /** The class outside the JDK that declares a method, or null. */
  @Nullable Shape declarerOfMethod(String owner, String method, String descriptor) {
    Shape own = get(owner);
    if (own != null && own.declares(method, descriptor)) {
      return own;
    }
    for (String type : ancestry(owner)) {
      Shape shape = Scope.isJdk(type) ? null : get(type);
      if (shape != null && shape.declares(method, descriptor)) {
        return shape;
      }
    }
    return null;
  }

  /** Whether the agent, rather than the JVM, initializes the class. True if that is unknown. */
  boolean needsGuard(String name) {
    if (!scope.isProgram(name)) {
      return false;
    }
    Shape self = get(name);
    if (self == null || self.isInterface()) {
      return self == null || self.hasState;
    }
    for (String type : ancestry(name)) {
      Shape shape = scope.isProgram(type) ? get(type) : null;
      if (shape != null && shape.hasState && (!shape.isInterface() || shape.hasDefaultMethods)) {
        return true;
      }
    }
    return false;
  }
}
