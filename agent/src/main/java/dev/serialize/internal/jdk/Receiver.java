package dev.serialize.internal.jdk;

import dev.serialize.internal.bridge.Internals;
import java.lang.reflect.Field;
import java.util.List;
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
public record Receiver(Role role, long delegate, boolean last) {

  public static final Receiver NONE = new Receiver(Role.NONE, -1, false);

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

  private static final ClassValue<Receiver> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected Receiver computeValue(Class<?> type) {
          return compute(type);
        }
      };

  public static Receiver of(Class<?> type) {
    return OF_CLASS.get(type);
  }

  private static Receiver compute(Class<?> type) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      Receiver known = c.getClassLoader() == null ? ofJdk(c) : null;
      if (known != null) {
        return known;
      }
    }
    return NONE;
  }

  /** Returns null if it is as its superclass. */
  private static @Nullable Receiver ofJdk(Class<?> type) {
    String name = type.getName();
    int nested = name.indexOf('$');
    String outer = nested < 0 ? name : name.substring(0, nested);
    if (name.startsWith("java.util.Collections$Synchronized")) {
      return new Receiver(Role.SAFE, offset(type, List.of(JdkName.MUTEX)), true);
    }
    if (outer.equals("java.util.Collections")) {
      long delegate = offset(type, DELEGATES);
      return delegate < 0 ? NONE : new Receiver(Role.WRAPPER, delegate, false);
    }
    if (JdkTypes.runsTasks(name.replace('.', '/'))
        && !AbstractQueuedSynchronizer.class.isAssignableFrom(type)) {
      return new Receiver(Role.OPEN, -1, false);
    }
    boolean concurrent = name.startsWith("java.util.concurrent.");
    if (concurrent
        && (type == ThreadLocalRandom.class
            || type.isEnum()
            || Throwable.class.isAssignableFrom(type))) {
      return NONE;
    }
    Nature nature = JdkTypes.of(outer.replace('.', '/'));
    Role role =
        concurrent || nature == Nature.THREAD_SAFE
            ? Role.SAFE
            : nature == Nature.COLLECTION ? Role.UNSAFE : null;
    if (role == null || nested >= 0 && outer.equals("java.security.MessageDigest")) {
      return null;
    }
    if (name.startsWith("java.io.Piped")) {
      return new Receiver(role, offset(type, List.of(JdkName.PIPE_SINK)), true);
    }
    long delegate =
        name.startsWith("java.util.") && !AbstractOwnableSynchronizer.class.isAssignableFrom(type)
            ? offset(type, DELEGATES)
            : -1;
    // A nested class that does not lead to its outer object is an entry or a snapshot.
    return nested >= 0 && delegate < 0 && !AbstractOwnableSynchronizer.class.isAssignableFrom(type)
        ? NONE
        : new Receiver(role, delegate, false);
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

  /** The object that a call on one of this class works on. */
  public Object target(Object receiver) {
    Object object = receiver;
    Receiver known = this;
    for (int depth = 0; known.delegate >= 0 && depth < 16; depth++) {
      Object next = Internals.getReference(object, known.delegate);
      if (next == null) {
        break;
      }
      object = next;
      if (known.last || next instanceof AbstractOwnableSynchronizer) {
        break;
      }
      known = of(next.getClass());
    }
    return object;
  }

  /** The role of a call on the receiver, which for a wrapper is that of what it wraps. */
  public Role role(Object receiver) {
    Object object = receiver;
    Receiver known = this;
    for (int depth = 0; known.role == Role.WRAPPER && depth < 16; depth++) {
      object = Internals.getReference(object, known.delegate);
      if (object == null || object.getClass().getClassLoader() != null) {
        return Role.NONE; // The program's own code may be in there, with its own locks.
      }
      known = of(object.getClass());
    }
    return known.role;
  }
}
