package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.rewrite.JdkApi;
import dev.serialize.internal.rewrite.JdkFields;
import dev.serialize.internal.rewrite.OpenedClasses;
import dev.serialize.internal.rewrite.Transformer;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.concurrent.Phaser;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * What objects of one class are to a run that looks inside the JDK. It follows from the class's
 * code: whether that locks, and which fields it writes.
 */
final class JdkLayout {
  enum Kind {
    /** Nothing to look into: a value, the JVM's machinery, a stream that locks. */
    NONE,
    /** Has no state of its own, and may wrap an object that has. */
    WRAPPER,
    /** Writes its fields with no lock. Each access is a plain one. */
    PLAIN,
    /** A collection or adder of {@code java.util.concurrent}. Each access is a volatile one. */
    CONCURRENT,
    /** One of those that has a lock. Another thread can come between two of its uses of that. */
    LOCKED,
    /** The same with a monitor. */
    SYNCHRONIZED,
    /** A stream with nothing to look into. Only the order of the calls on it counts. */
    STREAM
  }

  private static final JdkLayout NONE = new JdkLayout(Kind.NONE, "", List.of(), List.of(), false);

  private static final ClassValue<JdkLayout> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected JdkLayout computeValue(Class<?> type) {
          return compute(type);
        }
      };

  final Kind kind;

  /** The public JDK class that users know it by. */
  final String className;

  /** The offsets of the fields that keep their value and may lead to further parts. */
  final long[] stable;

  /** Whether it is a view, an iterator or a node. */
  final boolean nested;

  /** The JDK classes whose methods work on its state. */
  private final List<Class<?>> code;

  private int @Nullable [] nests;

  private JdkLayout(
      Kind kind, String className, List<Long> stable, List<Class<?>> code, boolean nested) {
    this.kind = kind;
    this.className = className;
    this.code = code;
    this.nested = nested;
    this.stable = new long[stable.size()];
    for (int i = 0; i < stable.size(); i++) {
      this.stable[i] = stable.get(i);
    }
  }

  /** The numbers of the classes that work on its state. The first call gives them their hooks. */
  int[] nests(OpenedClasses classes) {
    if (nests == null) {
      nests = new int[code.size()];
      for (int i = 0; i < nests.length; i++) {
        nests[i] = classes.open(code.get(i));
      }
    }
    return nests;
  }

  static JdkLayout of(Class<?> type) {
    return OF_CLASS.get(type);
  }

  private static JdkLayout compute(Class<?> type) {
    if (type.isHidden() || type.isArray()) {
      return NONE;
    }
    if (!Transformer.isJdk(type.getModule(), type.getClassLoader())) {
      return of(type.getSuperclass());
    }
    String name = Type.getInternalName(type);
    if (!JdkApi.mayHaveState(name) || isMachinery(type)) {
      return NONE;
    }
    List<Long> stable = new ArrayList<>();
    List<Class<?>> code = new ArrayList<>();
    boolean locks = false;
    int stateful = 0;
    for (Class<?> c = type; c != Object.class; c = c.getSuperclass()) {
      JdkFields fields = JdkFields.of(Type.getInternalName(c));
      code.add(c);
      stateful = fields.uses.containsValue(JdkFields.Use.STATE) ? code.size() : stateful;
      locks |= fields.locks;
      for (Map.Entry<String, JdkFields.Use> field : fields.uses.entrySet()) {
        if (field.getValue() == JdkFields.Use.STABLE
            && mayBePart(requireNonNull(fields.descriptors.get(field.getKey())))) {
          stable.add(Internals.offset(c, field.getKey()));
        }
      }
    }
    // A filter has at most a few synchronized methods, and is not thread-safe unless Role knows it
    // to be.
    boolean isStream = isUnknownStream(type);
    locks &=
        !(isStream
            && (FilterOutputStream.class.isAssignableFrom(type)
                || FilterInputStream.class.isAssignableFrom(type)));
    Kind kind =
        name.startsWith("java/util/concurrent/")
            ? concurrent(type.getNestHost())
            : locks
                ? JdkApi.isSynchronizedCollection(name) && holdsData(type.getNestHost())
                    ? Kind.SYNCHRONIZED
                    : Kind.NONE
                : stateful > 0 ? Kind.PLAIN : Kind.WRAPPER;
    // What a class with a lock keeps is its own affair, unless it is a collection that it only
    // wraps.
    if (kind == Kind.LOCKED
        || kind == Kind.SYNCHRONIZED && type.getNestHost() != Collections.class) {
      stable.clear();
    }
    if (isStream && kind != Kind.PLAIN) {
      return new JdkLayout(Kind.STREAM, publicName(type), List.of(), List.of(), false);
    }
    if (kind == Kind.NONE || kind == Kind.WRAPPER && stable.isEmpty()) {
      return NONE;
    }
    return new JdkLayout(
        kind,
        publicName(type),
        stable,
        kind == Kind.SYNCHRONIZED ? List.of() : code.subList(0, stateful),
        type.getNestHost() != type);
  }

  /** Whether it is a stream whose calls are no operations by themselves. */
  static boolean isUnknownStream(Class<?> type) {
    return (InputStream.class.isAssignableFrom(type)
            || OutputStream.class.isAssignableFrom(type)
            || Reader.class.isAssignableFrom(type)
            || Writer.class.isAssignableFrom(type))
        && Role.of(type).kind() == Role.Kind.NONE;
  }

  private static boolean isMachinery(Class<?> type) {
    for (Class<?> root :
        List.of(
            Enum.class,
            Throwable.class,
            Thread.class,
            ClassLoader.class,
            ResourceBundle.class,
            Charset.class,
            AbstractOwnableSynchronizer.class)) {
      if (root.isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }

  /** A field of type {@code Object} holds one of the program's elements, which is no part. */
  static boolean mayBePart(String descriptor) {
    return descriptor.startsWith("[")
        || descriptor.startsWith("L")
            && JdkApi.mayHaveState(descriptor.substring(1, descriptor.length() - 1));
  }

  /** Other classes that lock, such as {@code Locale}, may do so only on first use. */
  private static boolean holdsData(Class<?> host) {
    return Collection.class.isAssignableFrom(host)
        || Map.class.isAssignableFrom(host)
        || host == Collections.class
        || host == StringBuffer.class;
  }

  private static Kind concurrent(Class<?> host) {
    boolean adds =
        Number.class.isAssignableFrom(host) && !host.getSimpleName().startsWith("Atomic");
    // The last arrival at a phaser and its advance are two steps, and a further arrival can tell.
    return !adds && host != Phaser.class && (!holdsData(host) || host == SynchronousQueue.class)
        ? Kind.NONE
        : JdkFields.of(Type.getInternalName(host)).descriptors.containsValue(JdkApi.LOCK)
            ? Kind.LOCKED
            : Kind.CONCURRENT;
  }

  private static String publicName(Class<?> type) {
    Class<?> known = type;
    while (known != Object.class
        && !(Modifier.isPublic(known.getModifiers())
            && known.getModule().isExported(known.getPackageName()))) {
      known = known.getSuperclass();
    }
    String name =
        (known == Object.class || known.getSimpleName().startsWith("Abstract") ? type : known)
            .getName();
    return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
  }
}
