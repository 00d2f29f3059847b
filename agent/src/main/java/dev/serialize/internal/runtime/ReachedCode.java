package dev.serialize.internal.runtime;

import dev.serialize.internal.jdk.JdkCall;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Type;

/** What the code that some threads could run does, as far as it bears on other threads. */
final class ReachedCode {
  /** Calls that can end any wait, or the JVM. */
  private static final Set<String> END_ANY_WAIT =
      Set.of(
          "interrupt",
          "unpark",
          "cancel",
          "shutdown",
          "shutdownNow",
          "close",
          "exit",
          "halt",
          "gc");

  private static final List<String> UNSEEN =
      List.of(
          "java/lang/reflect/",
          "java/lang/invoke/",
          "java/lang/ref/",
          "java/util/ServiceLoader",
          "javax/management/",
          "sun/misc/Unsafe");

  /**
   * The methods of {@code Thread} and {@code Object} whose result no other thread changes, but by
   * an interrupt.
   */
  private static final Set<String> PAUSES =
      Set.of(
          "sleep",
          "yield",
          "onSpinWait",
          "currentThread",
          "interrupted",
          "isInterrupted",
          "wait",
          "<init>");

  /** Types on whose objects no thread can wait. */
  private static final List<String> SILENT =
      List.of(
          "java/lang/",
          "java/io/Print",
          "java/text/",
          "java/util/logging/",
          "java/util/concurrent/atomic/");

  /** The names of fields. */
  final Set<String> reads = new HashSet<>();

  final Set<String> writes = new HashSet<>();

  /** The JDK's types on which it calls a method. */
  final Set<Class<?>> jdkTypes = new HashSet<>();

  /** Whether it could do anything at all. */
  boolean isUnbounded;

  boolean notifies;

  /** Whether it calls one of the JDK's services, any of which may open a connection. */
  boolean mayUseNetwork;

  /**
   * Whether it makes a call that could wake a thread which waits in the JDK, such as {@code put}.
   */
  boolean signals;

  /** Whether it could change an array or an object of the JDK's. */
  boolean mutates;

  /** Whether it looks at something that changes by itself: a clock, or the life of a thread. */
  boolean watchesTheJvm;

  /** Takes a class of the JDK. */
  void addCall(Class<?> type, String name, String descriptor) {
    String owner = Type.getInternalName(type);
    JdkCall call = JdkCall.of(owner, name, descriptor);
    notifies |= name.startsWith("notify");
    mayUseNetwork |=
        call.nature.reachesJvm()
            && !owner.startsWith("java/lang/")
            && !owner.startsWith("java/io/File")
            && !owner.startsWith("java/nio/file/");
    signals |=
        name.equals("run")
            || name.equals("call")
            || !name.equals("<init>")
                && SILENT.stream().noneMatch(owner::startsWith)
                && call.change() != JdkCall.Change.NONE;
    isUnbounded |=
        END_ANY_WAIT.contains(name) && !owner.startsWith("java/io/")
            || owner.endsWith("FieldUpdater")
            || name.equals("getLogger")
            || UNSEEN.stream().anyMatch(owner::startsWith);
    if (!PAUSES.contains(name)) {
      jdkTypes.add(type);
      mutates |= !call.isQuery();
      watchesTheJvm |=
          type == Thread.class
              || type == System.class
              || name.equals("timedJoin")
              || call.readsClock();
    }
  }
}
