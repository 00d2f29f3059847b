package dev.serialize.internal.bridge;

import java.io.File;
import java.lang.invoke.CallSite;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.net.URL;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Work that a program does once in a plain JVM, and would do in every run here. Its result never
 * changes, so it is kept.
 */
public final class LinkHooks extends ClassValue<Map<List<Object>, CallSite>> {
  /**
   * By the calling class, so that they go with its loader. A subclass of its own would be needed
   * before the bridge has it.
   */
  private static final LinkHooks LAMBDAS = new LinkHooks();

  /** A loader that outlasts a run, and keeps the classes that the program has generated in it. */
  public interface Keeper {
    /** The class that an earlier run has made of these bytes, or null if they are to be defined. */
    @Nullable Class<?> definedBefore(byte[] classFile);

    /** Whether a run has asked for this class to be defined. */
    boolean keeps(String name);

    /** Whether only earlier runs have, so that this one must not find it. */
    boolean hides(String name);
  }

  /** The loader of the run's classes, if it has copies of those of its parent. */
  public static @Nullable ClassLoader mirror;

  private LinkHooks() {}

  /** In a run the mirror stands for its parent, so classes that shared a loader still do. */
  public static @Nullable ClassLoader mirrored(@Nullable ClassLoader loader) {
    ClassLoader copy = mirror;
    return copy != null && Thread.currentThread() == Gate.holder && loader == copy.getParent()
        ? copy
        : loader;
  }

  public static @Nullable ClassLoader systemLoader() {
    return mirrored(ClassLoader.getSystemClassLoader());
  }

  /** A loader can define a name only once. Null has the JDK go on to define the class. */
  public static @Nullable Class<?> definedBefore(
      @Nullable ClassLoader loader, byte @Nullable [] bytes, int offset, int length) {
    if (!(loader instanceof Keeper keeper)
        || !Gate.controlled()
        || bytes == null
        || offset < 0
        || length < 0
        || length > bytes.length - offset) {
      return null;
    }
    Gate.beginQuiet();
    try {
      return keeper.definedBefore(Arrays.copyOfRange(bytes, offset, offset + length));
    } finally {
      Gate.endQuiet();
    }
  }

  public static @Nullable Class<?> definedBefore(
      MethodHandles.Lookup lookup, byte @Nullable [] bytes) {
    return bytes == null
        ? null
        : definedBefore(lookup.lookupClass().getClassLoader(), bytes, 0, bytes.length);
  }

  /** Follows {@code findLoadedClass}. */
  public static @Nullable Class<?> loaded(@Nullable Class<?> type) {
    return type != null
            && Gate.controlled()
            && type.getClassLoader() instanceof Keeper keeper
            && keeper.hides(type.getName())
        ? null
        : type;
  }

  /** Follows {@code Class.forName}, which does not ask a loader for a class that it has defined. */
  public static void found(Class<?> type) throws ClassNotFoundException {
    if (loaded(type) == null) {
      throw new ClassNotFoundException(type.getName());
    }
  }

  @Override
  protected Map<List<Object>, CallSite> computeValue(Class<?> caller) {
    return new ConcurrentHashMap<>();
  }

  /** Each real call defines a class, which the JIT then has to learn anew. */
  public static CallSite metafactory(
      MethodHandles.Lookup caller,
      String name,
      MethodType factory,
      MethodType erased,
      MethodHandle target,
      MethodType dynamic)
      throws LambdaConversionException {
    Gate.beginQuiet();
    try {
      List<Object> key = keyOf(caller, name, factory, erased, target, dynamic);
      CallSite site = key.isEmpty() ? null : LAMBDAS.get(caller.lookupClass()).get(key);
      if (site == null) {
        site = LambdaMetafactory.metafactory(caller, name, factory, erased, target, dynamic);
        if (!key.isEmpty()) {
          LAMBDAS.get(caller.lookupClass()).put(key, site);
        }
      }
      return site;
    } finally {
      Gate.endQuiet();
    }
  }

  /** Empty if the real method is to refuse the arguments. */
  private static List<Object> keyOf(
      MethodHandles.Lookup caller,
      String name,
      MethodType factory,
      MethodType erased,
      MethodHandle target,
      MethodType dynamic) {
    try {
      MethodHandleInfo method = caller.revealDirect(target);
      return List.of(
          caller.lookupModes(),
          name,
          factory,
          erased,
          dynamic,
          method.getDeclaringClass(),
          method.toString());
    } catch (IllegalArgumentException notDirect) {
      return List.of();
    }
  }

  /**
   * Whether {@code ServiceLoader} may keep the jar of this file open: if it is on the class path,
   * and so is open anyway.
   */
  public static boolean keepsOpen(boolean real, URL services) {
    String path = services.getPath();
    int end = path.indexOf("!/");
    if (end < 0 || !path.startsWith("file:") || !Gate.controlled()) {
      return real;
    }
    File jar = new File(path.substring("file:".length(), end));
    for (String entry : System.getProperty("java.class.path", "").split(File.pathSeparator, -1)) {
      if (new File(entry).getAbsoluteFile().equals(jar)) {
        return true;
      }
    }
    return real;
  }
}
