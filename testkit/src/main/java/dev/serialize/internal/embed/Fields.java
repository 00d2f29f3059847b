package dev.serialize.internal.embed;

import dev.serialize.internal.bridge.Internals;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the fields of any object, however private, and runs none of its code. */
public final class Fields {
  private static final ClassValue<List<Field>> OF_INSTANCES =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return declared(type).filter(field -> !Modifier.isStatic(field.getModifiers())).toList();
        }
      };

  private Fields() {}

  /** All fields of the class, and then those of its superclasses. */
  public static Stream<Field> declared(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .flatMap(each -> Stream.of(each.getDeclaredFields()));
  }

  /** The declared fields that are not static. */
  public static List<Field> of(Class<?> type) {
    return OF_INSTANCES.get(type);
  }

  /** The owner of a static field is ignored. */
  public static @Nullable Object read(Field field, Object owner) {
    try {
      return field.trySetAccessible()
          ? field.get(owner)
          : Internals.get(owner, Internals.offset(field), descriptor(field));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  static void write(Field field, Object owner, Object value) {
    Internals.put(owner, Internals.offset(field), descriptor(field), value);
  }

  private static char descriptor(Field field) {
    return field.getType().descriptorString().charAt(0);
  }
}
