package dev.serialize.internal.io;

import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.rewrite.Shapes;
import dev.serialize.internal.rewrite.Sites;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads from the stack for whom the JDK's code is at work. */
public final class Origin {
  /** Stands for a thread that runs only the JDK's code, as the selector of an HTTP client does. */
  private static final Site IN_JDK = new Site("", "", 0, "", 1, false);

  /**
   * The JDK's code that opens something only for its caller. Other code may keep what it opens for
   * the whole JVM, as class loaders do.
   */
  private static final List<String> FOR_CALLER =
      List.of(
          "java.io.",
          "java.nio.",
          "sun.nio.",
          "java.net.Socket",
          "java.net.ServerSocket",
          "java.net.DatagramSocket",
          "java.net.MulticastSocket",
          "java.net.Socks",
          "java.util.Scanner",
          "java.util.Formatter",
          "java.util.concurrent.",
          "java.lang.Thread",
          "java.security.AccessController",
          "javax.net.",
          "sun.security.ssl.",
          "sun.net.httpserver.",
          "com.sun.net.httpserver.",
          "jdk.internal.net.http.",
          "java.net.http.");

  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  /** From JDK 22 on a walk can leave out the methods, and is then much quicker. */
  private static final StackWalker CLASS_WALKER =
      StackWalker.getInstance(
          Arrays.stream(StackWalker.Option.values())
              .filter(option -> !option.name().startsWith("SHOW_"))
              .collect(Collectors.toSet()));

  private static final ClassValue<Boolean> IS_ON_THE_WAY =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return isOnTheWay(type.getName());
        }
      };

  private record Instruction(String type, String method, int line, String subject) {}

  /** Experiments compare sites by identity. */
  private static final Map<Instruction, Site> SITES = new HashMap<>();

  private Origin() {}

  public static boolean isAgents(String type) {
    return type.startsWith("dev.serialize.internal.")
        || type.startsWith("java.lang.Serialize")
        || type.startsWith("jdk.internal.vm.");
  }

  /**
   * Whether the JDK is opening or using something on the program's behalf, and on no one else's.
   */
  public static boolean isProgram() {
    Optional<Class<?>> first =
        CLASS_WALKER.walk(
            frames ->
                frames
                    .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                    .filter(type -> !IS_ON_THE_WAY.get(type))
                    .findFirst());
    return first.isEmpty()
        || Shapes.ofDefined(first.get()) != null
            && !ClassLoader.class.isAssignableFrom(first.get());
  }

  private static boolean isOnTheWay(String type) {
    return isAgents(type)
        || FOR_CALLER.stream().anyMatch(type::startsWith) && !type.contains("InheritedChannel");
  }

  /**
   * Whether a socket that is made now may outlive the run, or be used by threads outside it. Those
   * of RMI are.
   */
  public static boolean isLasting() {
    return CLASS_WALKER.walk(
        frames -> {
          boolean hasCaller = false;
          for (Iterator<StackWalker.StackFrame> all = frames.iterator(); all.hasNext(); ) {
            Class<?> type = all.next().getDeclaringClass();
            if (JdkTypes.isJdk(type)
                ? "java.rmi".equals(type.getModule().getName())
                : !hasCaller && isUnhooked(type)) {
              return true;
            }
            hasCaller = hasCaller || !JdkTypes.isJdk(type) && Shapes.ofDefined(type) != null;
          }
          return false;
        });
  }

  private static boolean isUnhooked(Class<?> type) {
    return !isAgents(type.getName()) && Shapes.ofDefined(type) == null;
  }

  /** The innermost call that the program has made into the JDK. */
  static Site site() {
    // A walk is slow, and the last one still holds unless the program has made a call since.
    Site site = CallHooks.called ? walkToProgram() : IN_JDK;
    CallHooks.called = site != IN_JDK;
    return site;
  }

  private static Site walkToProgram() {
    return WALKER.walk(
        frames -> {
          StackWalker.StackFrame callee = null;
          for (Iterator<StackWalker.StackFrame> all = frames.iterator(); all.hasNext(); ) {
            StackWalker.StackFrame frame = all.next();
            Class<?> type = frame.getDeclaringClass();
            if (callee != null
                && !JdkTypes.isJdk(type)
                && Shapes.ofDefined(type) != null
                && !frame.getMethodName().startsWith(Traces.REFERENCE)) {
              return siteOf(frame, callee.getMethodName());
            }
            callee = JdkTypes.isJdk(type) ? frame : callee;
          }
          return IN_JDK;
        });
  }

  private static Site siteOf(StackWalker.StackFrame frame, String subject) {
    Instruction key =
        new Instruction(
            frame.getClassName(), frame.getMethodName(), frame.getLineNumber(), subject);
    Site site = SITES.get(key);
    if (site == null) {
      long hash =
          Rng.mix(
              Rng.mix(key.type.hashCode(), key.method.hashCode()) + subject.hashCode(), key.line);
      site =
          new Site(
              key.type,
              Objects.requireNonNullElse(frame.getFileName(), key.type),
              Math.max(0, key.line),
              subject,
              hash,
              true);
      site.method = key.method;
      site.own = Sites.isOwn(key.type);
      SITES.put(key, site);
    }
    return site;
  }
}
