package dev.serialize.internal.rewrite;

import java.io.File;
import org.jspecify.annotations.Nullable;

/** State that the JDK keeps for the whole JVM, by the calls through which a program changes it. */
public enum Global {
  /** System properties, the standard streams, and the default locale, zone and handlers. */
  SETTINGS,
  THREAD_GROUPS,
  LOGGING,
  JDBC_DRIVERS,
  MBEANS,
  URL_HANDLERS,
  /** The references that the program makes, which a collection may clear. */
  REFERENCES,
  /** Channels whose completions run on the JDK's own threads. */
  ASYNCHRONOUS_FILES,
  /** The same, unless the network is modelled. */
  ASYNCHRONOUS_SOCKETS,
  NATIVE_LIBRARY,
  /** The generator of each thread. */
  CHANCE,
  /** The numbers that the JVM gives to objects, and the order that it gives to methods. */
  IDENTITY_HASHES,

  /** Calls that go from a serializable method reference straight into the JDK. */
  SERIALIZABLE_REFERENCES,
  /** What can be set once, or not be taken back. */
  PERMANENT;

  /** Takes the internal name of a JDK class. Returns null for most calls. */
  public static @Nullable Global touchedBy(String owner, String method) {
    boolean setter = method.startsWith("set");
    return switch (owner) {
      case "java/lang/System", "java/lang/Runtime" -> {
        if (method.startsWith("load")) {
          yield NATIVE_LIBRARY;
        }
        if (method.equals("identityHashCode")) {
          yield IDENTITY_HASHES;
        }
        if (method.equals("setSecurityManager")) {
          yield PERMANENT;
        }
        yield setter || method.equals("clearProperty") || method.equals("getProperties")
            ? SETTINGS
            : null;
      }
      case "java/lang/Thread",
          "java/util/Locale",
          "java/util/TimeZone",
          "java/net/ProxySelector",
          "java/net/CookieHandler",
          "java/net/Authenticator" ->
          method.startsWith("setDefault") ? SETTINGS : null;
      case "java/util/concurrent/ThreadLocalRandom" -> method.equals("current") ? CHANCE : null;
      case "java/lang/Class" ->
          method.equals("getMethods") || method.equals("getDeclaredMethods")
              ? IDENTITY_HASHES
              : null;
      case "java/lang/ThreadGroup" -> setter || method.equals("<init>") ? THREAD_GROUPS : null;
      case "java/io/ObjectInputFilter$Config" -> setter ? PERMANENT : null;
      case "java/net/URL" -> setter && method.endsWith("Factory") ? URL_HANDLERS : null;
      case "java/net/URLConnection", "java/net/Socket", "java/net/ServerSocket" ->
          setter && method.endsWith("Factory") ? PERMANENT : null;
      case "java/security/Security" ->
          setter
                  || method.startsWith("add")
                  || method.startsWith("insert")
                  || method.startsWith("remove")
              ? PERMANENT
              : null;
      case "java/sql/DriverManager" -> JDBC_DRIVERS;
      case "java/util/logging/Logger", "java/util/logging/LogManager" ->
          method.startsWith("get") ? LOGGING : null;
      case "javax/management/MBeanServer" -> method.equals("registerMBean") ? MBEANS : null;
      case "java/lang/ref/WeakReference",
          "java/lang/ref/SoftReference",
          "java/lang/ref/PhantomReference",
          "java/lang/ref/Cleaner",
          "java/util/WeakHashMap" ->
          method.equals("<init>") || method.equals("register") ? REFERENCES : null;
      // Except on Windows, its work is done by a pool of the run's own.
      case "java/nio/channels/AsynchronousFileChannel" ->
          method.equals("open") && File.separatorChar == '\\' ? ASYNCHRONOUS_FILES : null;
      default ->
          owner.startsWith("java/nio/channels/Asynchronous") && method.equals("open")
              ? ASYNCHRONOUS_SOCKETS
              : null;
    };
  }
}
