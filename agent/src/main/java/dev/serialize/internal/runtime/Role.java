package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.JdkApi;
import dev.serialize.internal.rewrite.Shape;
import dev.serialize.internal.rewrite.Shapes;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * What a call on an instance of some class is to the model.
 *
 * @param delegate the offset of the field that holds the object which the call really works on, as
 *     the list of an iterator or the lock of a condition; or -1
 * @param last whether that object is the target whatever its own class is
 */
record Role(Kind kind, long delegate, boolean last) {

  enum Kind {
    NONE,
    /** Has switch points of its own inside. */
    OPEN,
    /** Thread-safe: the call is one operation. */
    SAFE,
    /** The call begins with a switch point, as a plain access to all of it. */
    UNSAFE,
    /** Whatever its delegate is. */
    WRAPPER
  }

  static final Role NONE = new Role(Kind.NONE, -1, false);

  private static final Set<String> SAFE =
      Set.of(
          "java.io.BufferedInputStream",
          "java.io.BufferedOutputStream",
          "java.io.BufferedReader",
          "java.io.BufferedWriter",
          "java.io.ByteArrayOutputStream",
          "java.io.PipedInputStream",
          "java.io.PipedOutputStream",
          "java.io.PipedReader",
          "java.io.PipedWriter",
          "java.io.PrintStream",
          "java.io.PrintWriter",
          "java.io.StringWriter",
          "java.lang.StringBuffer",
          "java.util.Hashtable",
          "java.util.Observable",
          "java.util.Random",
          "java.util.Vector");

  /**
   * Stored schedules count the calls on just these as accesses, so the list must stay as it is.
   * What is thread-safe is for {@link JdkLayout} to say.
   */
  private static final Set<String> UNSAFE =
      Set.of(
          "java.lang.StringBuilder",
          "java.security.MessageDigest",
          "java.text.DecimalFormat",
          "java.text.SimpleDateFormat",
          "java.util.ArrayDeque",
          "java.util.ArrayList",
          "java.util.BitSet",
          "java.util.Calendar",
          "java.util.EnumMap",
          "java.util.EnumSet",
          "java.util.HashMap",
          "java.util.HashSet",
          "java.util.IdentityHashMap",
          "java.util.LinkedHashMap",
          "java.util.LinkedList",
          "java.util.PriorityQueue",
          "java.util.StringJoiner",
          "java.util.TreeMap",
          "java.util.TreeSet",
          "java.util.WeakHashMap",
          "java.util.regex.Matcher");

  private static final List<JdkName> DELEGATES =
      List.of(
          JdkName.OUTER,
          JdkName.LOCK_SYNC,
          JdkName.SUBLIST_ROOT,
          JdkName.SET_MAP,
          JdkName.WRAPPED_MAP,
          JdkName.SET_LIST,
          JdkName.WRAPPED_COLLECTION,
          JdkName.WRAPPED_QUEUE);

  private static final ClassValue<Role> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected Role computeValue(Class<?> type) {
          return compute(type);
        }
      };

  static Role of(Class<?> type) {
    return OF_CLASS.get(type);
  }

  /** The role for one call, which is none if the program has overridden the method. */
  static Role of(Class<?> type, CodeSite call) {
    Role role = of(type);
    for (Class<?> c = type;
        role != NONE && !call.special && c != null && c.getClassLoader() != null;
        c = c.getSuperclass()) {
      Shape shape = Shapes.ofDefined(c);
      if (shape == null || shape.declares(call.subject, call.descriptor)) {
        return NONE;
      }
    }
    return role;
  }

  private static Role compute(Class<?> type) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      Role role = c.getClassLoader() == null ? ofJdk(c) : null;
      if (role != null) {
        return role;
      }
    }
    return NONE;
  }

  /** Returns null if it is as its superclass. */
  private static @Nullable Role ofJdk(Class<?> type) {
    String name = type.getName();
    int nested = name.indexOf('$');
    String outer = nested < 0 ? name : name.substring(0, nested);
    if (name.startsWith("java.util.Collections$Synchronized")) {
      return new Role(Kind.SAFE, offset(type, List.of(JdkName.MUTEX)), true);
    }
    if (outer.equals("java.util.Collections")) {
      long delegate = offset(type, DELEGATES);
      return delegate < 0 ? NONE : new Role(Kind.WRAPPER, delegate, false);
    }
    if (JdkApi.isOpen(name.replace('.', '/'))
        && !AbstractQueuedSynchronizer.class.isAssignableFrom(type)) {
      return new Role(Kind.OPEN, -1, false);
    }
    boolean concurrent = name.startsWith("java.util.concurrent.");
    if (concurrent
        && (type == ThreadLocalRandom.class
            || type.isEnum()
            || Throwable.class.isAssignableFrom(type))) {
      return NONE;
    }
    Kind kind =
        concurrent || SAFE.contains(outer)
            ? Kind.SAFE
            : UNSAFE.contains(outer) ? Kind.UNSAFE : null;
    if (kind == null || nested >= 0 && outer.equals("java.security.MessageDigest")) {
      return null;
    }
    if (name.startsWith("java.io.Piped")) {
      return new Role(kind, offset(type, List.of(JdkName.PIPE_SINK)), true);
    }
    long delegate =
        name.startsWith("java.util.") && !AbstractOwnableSynchronizer.class.isAssignableFrom(type)
            ? offset(type, DELEGATES)
            : -1;
    // A nested class that does not lead to its outer object is an entry or a snapshot.
    return nested >= 0 && delegate < 0 && !AbstractOwnableSynchronizer.class.isAssignableFrom(type)
        ? NONE
        : new Role(kind, delegate, false);
  }

  private static long offset(Class<?> type, List<JdkName> names) {
    for (JdkName name : names) {
      for (Class<?> c = type; c != null; c = c.getSuperclass()) {
        for (Field field : c.getDeclaredFields()) {
          Class<?> held = field.getType();
          if (name.is(field.getName())
              && !held.isPrimitive()
              && !held.getName().contains("Entry")
              && !held.getName().endsWith("Node")
              && !held.isArray()) {
            return Internals.offset(field);
          }
        }
      }
    }
    return -1;
  }

  /** The object that a call on one of this role works on. */
  Object target(Object receiver) {
    Object object = receiver;
    Role role = this;
    for (int depth = 0; role.delegate >= 0 && depth < 16; depth++) {
      Object next = Internals.getReference(object, role.delegate);
      if (next == null) {
        break;
      }
      object = next;
      if (role.last || next instanceof AbstractOwnableSynchronizer) {
        break;
      }
      role = of(next.getClass());
    }
    return object;
  }

  /** The kind of a call on the receiver, which for a wrapper is that of what it wraps. */
  Kind kind(Object receiver) {
    Object object = receiver;
    Role role = this;
    for (int depth = 0; role.kind == Kind.WRAPPER && depth < 16; depth++) {
      object = Internals.getReference(object, role.delegate);
      if (object == null || object.getClass().getClassLoader() != null) {
        return Kind.NONE; // The program's own code may be in there, with its own locks.
      }
      role = of(object.getClass());
    }
    return role.kind;
  }
}
