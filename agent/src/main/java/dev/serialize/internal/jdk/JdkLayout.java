package dev.serialize.internal.jdk;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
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
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * What objects of one class are to a run that looks inside the JDK. It follows from the class's
 * code: whether that locks, and which fields it writes.
 */
public final class JdkLayout {

  private static final JdkLayout NONE = new JdkLayout(Inside.NONE, "", List.of(), List.of(), false);

  private static final ClassValue<JdkLayout> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected JdkLayout computeValue(Class<?> type) {
          return compute(type);
        }
      };

  public final Inside inside;

  /** The public JDK class that users know it by. */
  public final String className;

  /** The offsets of the fields that keep their value and may lead to further parts. */
  public final long[] stable;

  /** Whether it is a view, an iterator or a node. */
  public final boolean nested;

  /** The JDK classes whose methods work on its state. */
  private final List<Class<?>> code;

  private int @Nullable [] nests;

  private JdkLayout(
      Inside inside, String className, List<Long> stable, List<Class<?>> code, boolean nested) {
    this.inside = inside;
    this.className = className;
    this.code = code;
    this.nested = nested;
    this.stable = new long[stable.size()];
    for (int i = 0; i < stable.size(); i++) {
      this.stable[i] = stable.get(i);
    }
  }

  /** The numbers of the classes that work on its state. The first call gives them their hooks. */
  public int[] nests(ToIntFunction<Class<?>> opener) {
    if (nests == null) {
      nests = new int[code.size()];
      for (int i = 0; i < nests.length; i++) {
        nests[i] = opener.applyAsInt(code.get(i));
      }
    }
    return nests;
  }

  public static JdkLayout of(Class<?> type) {
    return OF_CLASS.get(type);
  }

  private static JdkLayout compute(Class<?> type) {
    if (type.isHidden() || type.isArray()) {
      return NONE;
    }
    if (!JdkTypes.isJdk(type)) {
      return of(type.getSuperclass());
    }
    String name = Type.getInternalName(type);
    if (!JdkTypes.of(name).canBeOpened() || isMachinery(type)) {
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
    // A filter has at most a few synchronized methods, and is thread-safe only if the table says
    // so.

    boolean isStream = isUnknownStream(type);
    locks &=
        !(isStream
            && (FilterOutputStream.class.isAssignableFrom(type)
                || FilterInputStream.class.isAssignableFrom(type)));
    Inside inside =
        name.startsWith("java/util/concurrent/")
            ? concurrent(type.getNestHost())
            : locks
                ? JdkTypes.isSynchronizedCollection(name) && holdsData(type.getNestHost())
                    ? Inside.SYNCHRONIZED
                    : Inside.NONE
                : stateful > 0 ? Inside.PLAIN : Inside.WRAPPER;
    // What a class with a lock keeps is its own affair, unless it is a collection that it only
    // wraps.
    if (inside == Inside.LOCKED
        || inside == Inside.SYNCHRONIZED && type.getNestHost() != Collections.class) {
      stable.clear();
    }
    if (isStream && inside != Inside.PLAIN) {
      return new JdkLayout(Inside.STREAM, publicName(type), List.of(), List.of(), false);
    }
    if (inside == Inside.NONE || inside == Inside.WRAPPER && stable.isEmpty()) {
      return NONE;
    }
    return new JdkLayout(
        inside,
        publicName(type),
        stable,
        inside == Inside.SYNCHRONIZED ? List.of() : code.subList(0, stateful),
        type.getNestHost() != type);
  }

  /** Whether it is a stream whose calls are no operations by themselves. */
  public static boolean isUnknownStream(Class<?> type) {
    return (InputStream.class.isAssignableFrom(type)
            || OutputStream.class.isAssignableFrom(type)
            || Reader.class.isAssignableFrom(type)
            || Writer.class.isAssignableFrom(type))
        && Receiver.of(type).role() == Role.NONE;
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
  public static boolean mayBePart(String descriptor) {
    return descriptor.startsWith("[")
        || descriptor.startsWith("L")
            && JdkTypes.of(descriptor.substring(1, descriptor.length() - 1)).canBeOpened();
  }

  /** Other classes that lock, such as {@code Locale}, may do so only on first use. */
  private static boolean holdsData(Class<?> host) {
    return Collection.class.isAssignableFrom(host)
        || Map.class.isAssignableFrom(host)
        || host == Collections.class
        || host == StringBuffer.class;
  }

  private static Inside concurrent(Class<?> host) {
    boolean adds =
        Number.class.isAssignableFrom(host) && !host.getSimpleName().startsWith("Atomic");
    // The last arrival at a phaser and its advance are two steps, and a further arrival can tell.
    return !adds && host != Phaser.class && (!holdsData(host) || host == SynchronousQueue.class)
        ? Inside.NONE
        : JdkFields.of(Type.getInternalName(host)).descriptors.containsValue(JdkTypes.LOCK)
            ? Inside.LOCKED
            : Inside.CONCURRENT;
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
