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
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Work that a class initializer does once in a plain JVM, and would do in every run here. Its
 * result never changes, so it is kept.
 */
public final class LinkHooks extends ClassValue<Map<List<Object>, CallSite>> {
  /**
   * By the calling class, so that they go with its loader. A subclass of its own would be needed
   * before the bridge has it.
   */
  private static final LinkHooks LAMBDAS = new LinkHooks();

  private LinkHooks() {}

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
