package dev.serialize.internal.embed;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.internal.text.UsageException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One of the caller's objects, from which each run makes its own, of the rewritten classes. What
 * can be serialized is; other objects of the program are copied field by field; other objects of
 * the JDK or of tools are shared.
 */
public final class Copy<T> implements PerLoader<T> {
  /** Stands for an object that all runs share. */
  private record SharedIndex(int index) implements Serializable {}

  /** Stands for an object of the program that is not serializable. */
  private record Dismantled(Class<?> type, List<@Nullable Object> values) implements Serializable {}

  private final List<Object> shared = new ArrayList<>();
  private final byte[] bytes;

  /** Throws a {@link UsageException} if the object cannot be copied. */
  public Copy(T original) {
    bytes = write(original);
  }

  /** Whether instances are immutable and of the JDK, so that runs can share them. */
  public static boolean isValue(Class<?> type) {
    return type == String.class
        || type == File.class
        || Path.class.isAssignableFrom(type)
        || type.getClassLoader() == null
            && (type.isEnum()
                || type.getPackageName().equals("java.time")
                || type.getPackageName().equals("java.lang")
                    && (Number.class.isAssignableFrom(type)
                        || type == Boolean.class
                        || type == Character.class));
  }

  private byte[] write(Object original) {
    ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new Out(buffer)) {
      out.writeObject(original);
    } catch (IOException e) {
      throw new UsageException(
          "cannot give each run its own "
              + (original.getClass().getName().startsWith("dev.serialize.")
                  ? "copy of your code"
                  : original.getClass().getName())
              + ": "
              + e.getMessage(),
          e);
    }
    return buffer.toByteArray();
  }

  @Override
  @SuppressWarnings({"BanSerializableRead", "unchecked"}) // The bytes are our own.
  public T in(ClassLoader loader) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new In(new ByteArrayInputStream(bytes), loader)) {
      return (T) in.readObject();
    }
  }

  /** The order must be the same in the caller's class and in its rewritten copy. */
  private static List<Field> fields(Class<?> type) {
    return Fields.of(type).stream().sorted(Comparator.comparing(Field::getName)).toList();
  }

  private final class Out extends ObjectOutputStream {
    Out(OutputStream out) throws IOException {
      super(out);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) throws IOException {
      Class<?> type = object.getClass();
      if (object instanceof Serializable) {
        return object;
      }
      if (type == Object.class) {
        return new Dismantled(type, new ArrayList<>());
      }
      if (!Scope.DEFAULT.isProgram(type.getName().replace('.', '/'))) {
        shared.add(object);
        return new SharedIndex(shared.size() - 1);
      }
      if (type.isHidden()) {
        throw new IOException(
            "it holds a lambda that is not serializable; make that inside the test");
      }
      return new Dismantled(
          type,
          fields(type).stream()
              .map(field -> Fields.read(field, object))
              .collect(Collectors.toCollection(ArrayList::new)));
    }
  }

  private final class In extends ObjectInputStream {
    private final ClassLoader loader;

    In(InputStream in, ClassLoader loader) throws IOException {
      super(in);
      this.loader = loader;
      enableResolveObject(true);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass description)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(description.getName(), false, loader);
      } catch (ClassNotFoundException primitive) {
        return super.resolveClass(description);
      }
    }

    @Override
    protected Object resolveObject(Object object) throws IOException {
      if (object instanceof SharedIndex reference) {
        return shared.get(reference.index);
      }
      if (!(object instanceof Dismantled saved)) {
        return object;
      }
      InitHooks.touch(saved.type);
      Object made = Internals.allocate(saved.type);
      List<Field> fields = fields(saved.type);
      for (int i = 0; i < fields.size(); i++) {
        Object value = saved.values.get(i);
        if (value != null
            && !fields.get(i).getType().isPrimitive()
            && !fields.get(i).getType().isInstance(value)) {
          throw new IOException("cannot copy " + fields.get(i));
        }
        if (value != null) {
          Fields.write(fields.get(i), made, value);
        }
      }
      return made;
    }
  }
}
