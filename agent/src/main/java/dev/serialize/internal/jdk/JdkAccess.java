package dev.serialize.internal.jdk;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Headers;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.text.UsageException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;

/** Finds the members that the table names, and the static fields of any class. Needs the bridge. */
public final class JdkAccess {
  private static final MethodHandles.Lookup LOOKUP = fullLookup();

  /** From JDK 26 on, {@code Unsafe} finds no static field by its name alone. */
  private static final class Statics {
    static final MethodHandle CREATE = method(JdkName.NEW_MEMBER);
    static final MethodHandle RESOLVE = method(JdkName.RESOLVE_MEMBER);
    static final MethodHandle OFFSET = method(JdkName.STATIC_OFFSET);
    static final long TYPE = offset(JdkName.MEMBER_TYPE);
    static final int ANY_ACCESS = -1;

    /**
     * The JVM takes a descriptor for the field's type, and so loads no class as reflection would.
     */
    static long find(Class<?> owner, String field, String descriptor) {
      try {
        Object member =
            CREATE.invoke(owner, field, Object.class, (byte) MethodHandleInfo.REF_getStatic);
        Internals.putReference(member, TYPE, descriptor);
        Object resolved = RESOLVE.invoke(member, (Class<?>) null, ANY_ACCESS, true);
        return resolved == null ? -1 : (long) OFFSET.invoke(resolved);
      } catch (Throwable e) {
        throw Internals.rethrow(e);
      }
    }
  }

  private JdkAccess() {}

  /**
   * Tries what the bridge does to an object's header, and throws a {@link UsageException} unless
   * that works.
   */
  public static void install(JdkCheck check) {
    Internals.scopedValues = JdkName.SCOPED_VALUES.isPresent() ? offset(JdkName.SCOPED_VALUES) : -1;
    Object probe = new Object();
    int hash = Headers.hashOf(1);
    if (!check.knowsHashAt(Headers.SHIFT)) {
      throw JdkCheck.misfit("its object headers have an unknown layout");
    }
    // Biased locking may be set to begin later.
    if (!Headers.replace(probe, 0, hash) || System.identityHashCode(probe) != hash || isBiased()) {
      throw JdkCheck.misfit(
          "with these flags, such as -XX:+UseBiasedLocking, an object's header cannot be given its identity hash");
    }
  }

  private static boolean isBiased() {
    List<String> options = List.of(Internals.jvmOptions());
    return Runtime.version().feature() == 17
        && options.lastIndexOf("-XX:+UseBiasedLocking")
            > options.lastIndexOf("-XX:-UseBiasedLocking");
  }

  /** A lookup that may see every member. */
  public static MethodHandles.Lookup lookup() {
    return LOOKUP;
  }

  private static MethodHandles.Lookup fullLookup() {
    Internals.initialize(MethodHandles.Lookup.class);
    return (MethodHandles.Lookup)
        requireNonNull(
            Internals.getReference(MethodHandles.Lookup.class, offset(JdkName.FULL_LOOKUP)));
  }

  /** Loads the class, and does not initialize it. */
  public static Class<?> type(JdkName name) {
    try {
      return Class.forName(name.row().className, false, ClassLoader.getPlatformClassLoader());
    } catch (ClassNotFoundException e) {
      throw missing(name);
    }
  }

  /** The same for all the classes of a row. */
  public static List<Class<?>> types(JdkName name) {
    List<Class<?>> types = new ArrayList<>();
    try {
      for (String owner : name.row().owners) {
        types.add(Class.forName(owner.replace('/', '.'), false, null));
      }
      return types;
    } catch (ClassNotFoundException e) {
      throw missing(name);
    }
  }

  /** The offset of a field. That of a static one is within its class object. */
  public static long offset(JdkName name) {
    return offset(name, type(name));
  }

  /** For a name that several classes have. */
  public static long offset(JdkName name, Class<?> owner) {
    long offset = Internals.offset(owner, name.member());
    try {
      return offset >= 0 ? offset : Internals.offset(owner.getDeclaredField(name.member()));
    } catch (NoSuchFieldException e) {
      throw missing(name);
    }
  }

  /** The offset of a static field of any class, or -1. */
  public static long staticOffset(Class<?> owner, String field, String descriptor) {
    return JdkName.STATIC_OFFSET.isPresent()
        ? Statics.find(owner, field, descriptor)
        : Internals.offset(owner, field);
  }

  /** A method or constructor whose row has its whole descriptor. */
  public static MethodHandle method(JdkName name) {
    Row row = name.row();
    MethodType signature = MethodType.fromMethodDescriptorString(row.descriptor, null);
    try {
      return row.member.equals("<init>")
          ? LOOKUP.findConstructor(type(name), signature)
          : row.isStatic
              ? LOOKUP.findStatic(type(name), row.member, signature)
              : LOOKUP.findVirtual(type(name), row.member, signature);
    } catch (ReflectiveOperationException e) {
      throw missing(name);
    }
  }

  private static UsageException missing(JdkName name) {
    return JdkCheck.misfit("it has no " + name.row());
  }
}
