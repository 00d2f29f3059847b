package dev.serialize.internal.threadsafe;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.subject.MethodCall;
import dev.serialize.internal.text.Text;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.BaseStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a result into words that are equal for results that count as the same. It runs none of the
 * program's code.
 */
final class ResultText {
  /** Stands for whatever is not compared. */
  static final String OPAQUE = "an object";

  private static final int MAX_ELEMENTS = 100;
  private static final int MAX_DEPTH = 4;

  /** What {@link #contents} has taken out of a view. */
  private record Contents(List<@Nullable Object> elements, boolean isOrdered) {}

  /** The fields that make up a value; empty for a class that has no {@code equals}. */
  private static final ClassValue<Optional<List<Field>>> VALUE_FIELDS =
      new ClassValue<>() {
        @Override
        protected Optional<List<Field>> computeValue(Class<?> type) {
          return valueFields(type);
        }
      };

  /** Of a class with no {@code equals}: the final numbers and strings that it shows its users. */
  private static final ClassValue<List<Field>> SHOWN_FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          try {
            return Arrays.stream(type.getDeclaredFields()).filter(ResultText::isShown).toList();
          } catch (LinkageError missingType) {
            return List.of();
          }
        }
      };

  private final Object subject;

  /** Objects with no {@code equals} are numbered as they are met; null if they are all alike. */
  private final @Nullable List<Object> met;

  ResultText(Object subject, boolean numbers) {
    this.subject = subject;
    met = numbers ? new ArrayList<>() : null;
  }

  /** Whether its text is the same whenever it is taken. */
  static boolean isSimple(@Nullable Object value) {
    return value == null
        || value instanceof String
        || value instanceof Integer
        || value instanceof Boolean
        || value instanceof Long;
  }

  /** What a view, an iterator or a stream holds now. This alone runs the program's code. */
  static @Nullable Object contents(@Nullable Object value) {
    Iterator<?> iterator;
    if (value instanceof Map<?, ?> map) {
      iterator =
          map.entrySet().stream()
              .map(entry -> new AbstractMap.SimpleImmutableEntry<>(entry))
              .iterator();
    } else if (value instanceof Iterable<?> iterable && !(value instanceof Path)) {
      iterator = iterable.iterator();
    } else if (value instanceof BaseStream<?, ?> stream) {
      iterator = stream.iterator();
    } else if (value instanceof Enumeration<?> enumeration) {
      iterator = enumeration.asIterator();
    } else if (value instanceof Iterator<?> given) {
      iterator = given;
    } else {
      return value;
    }
    List<@Nullable Object> elements = new ArrayList<>();
    while (elements.size() < MAX_ELEMENTS && iterator.hasNext()) {
      Object element = iterator.next();
      elements.add(
          element instanceof Map.Entry<?, ?> entry
              ? new AbstractMap.SimpleImmutableEntry<>(entry)
              : element);
    }
    return new Contents(elements, value instanceof List);
  }

  String of(@Nullable Object value) {
    try {
      return text(value, 0);
    } catch (RuntimeException broken) {
      return "a broken " + (value == null ? "" : value.getClass().getSimpleName());
    }
  }

  private String text(@Nullable Object value, int depth) {
    if (value instanceof String string) {
      return Text.quote(string);
    } else if (value == null || isSimple(value)) {
      return String.valueOf(value);
    } else if (value == subject
        || subject instanceof MethodCall.Pair pair && value == pair.first()) {
      return "this";
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (depth > MAX_DEPTH) {
      return "...";
    } else if (value instanceof Contents contents) {
      return list(contents.elements.stream(), contents.isOrdered, depth);
    }
    Class<?> type = value.getClass();
    if (type.isArray()) {
      return list(
          IntStream.range(0, java.lang.reflect.Array.getLength(value))
              .mapToObj(i -> java.lang.reflect.Array.get(value, i)),
          true,
          depth);
    } else if (value instanceof Throwable) {
      return "a " + type.getSimpleName();
    } else if (type.getClassLoader() == null && type != Object.class) {
      return ofJdk(value, depth);
    } else if (isView(value)
        || value instanceof Future
        || type.isHidden()
        || Proxy.isProxyClass(type)) {
      return OPAQUE;
    }
    Optional<List<Field>> fields = VALUE_FIELDS.get(type);
    List<Field> shown = fields.orElseGet(() -> SHOWN_FIELDS.get(type));
    String parts =
        shown.stream()
            .map(
                field ->
                    text(
                        Internals.get(
                            value,
                            Internals.offset(field),
                            field.getType().descriptorString().charAt(0)),
                        depth + 1))
            .collect(Collectors.joining(", ", "(", ")"));
    return fields.isPresent()
        ? type.getSimpleName() + parts
        : identity(value) + (shown.isEmpty() ? "" : parts);
  }

  static boolean isView(Object value) {
    return value instanceof Iterable
        || value instanceof Map
        || value instanceof Map.Entry
        || value instanceof Iterator
        || value instanceof Enumeration
        || value instanceof Spliterator
        || value instanceof BaseStream;
  }

  @SuppressWarnings("JavaUtilDate") // Programs return it.
  private String ofJdk(Object value, int depth) {
    Class<?> type = value.getClass();
    String name = type.getName();
    if (value instanceof Optional<?> optional) {
      return optional.isEmpty() ? "empty" : "Optional(" + text(optional.get(), depth + 1) + ")";
    } else if (value instanceof Map.Entry<?, ?> entry
        && name.matches(".*(Simple(Immutable)?Entry|KeyValueHolder)")) {
      return text(entry.getKey(), depth + 1) + "=" + text(entry.getValue(), depth + 1);
    } else if (value instanceof CompletableFuture<?> future && type == CompletableFuture.class) {
      return !future.isDone()
          ? "an open future"
          : future.isCompletedExceptionally()
              ? "a failed future"
              : "a future of " + text(future.getNow(null), depth + 1);
    } else if (value instanceof Date date) {
      return "Date(" + date.getTime() + ")";
    } else if (Copy.isValue(type)
        || name.matches("java\\.(math\\.Big.*|util\\.(UUID|Optional.+))")) {
      return value.toString();
    }
    // A nested class is a view, and may lead to the program's code.
    boolean isCopy =
        name.matches(
            "java\\.util\\.((Array|Linked)List|ArrayDeque|(Linked)?Hash(Set|Map)|Tree(Set|Map)|Arrays\\$ArrayList|ImmutableCollections\\$(List|Set|Map).+|Collections\\$(Empty|Singleton)(List|Set|Map))");
    if (isCopy && value instanceof Collection<?> collection) {
      return list(collection.stream(), !(value instanceof Set), depth);
    } else if (isCopy && value instanceof Map<?, ?> map) {
      return list(
          map.entrySet().stream().map(entry -> new AbstractMap.SimpleImmutableEntry<>(entry)),
          false,
          depth);
    }
    return OPAQUE;
  }

  private String list(Stream<?> elements, boolean isOrdered, int depth) {
    // In an order that may differ by itself, so would the numbers of objects.
    ResultText inner = isOrdered ? this : new ResultText(subject, false);
    List<String> texts = new ArrayList<>();
    for (Iterator<?> each = elements.iterator(); each.hasNext() && texts.size() < MAX_ELEMENTS; ) {
      texts.add(inner.text(each.next(), depth + 1));
    }
    if (!isOrdered) {
      Collections.sort(texts);
    }
    return texts.toString();
  }

  private String identity(Object value) {
    String name = value.getClass().getName().replaceFirst(".*[.$](?=\\D)", "");
    if (met == null) {
      return name;
    }
    int number = 1;
    for (Object other : met) {
      if (other == value) {
        return name + "#" + number;
      }
      number += other.getClass() == value.getClass() ? 1 : 0;
    }
    met.add(value);
    return name + "#" + number;
  }

  private static boolean isShown(Field field) {
    return (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == Modifier.FINAL
        && (field.getType().isPrimitive() || field.getType() == String.class)
        && (Modifier.isPublic(field.getModifiers())
            || Arrays.stream(field.getDeclaringClass().getMethods())
                .anyMatch(
                    method ->
                        method
                            .getName()
                            .replaceFirst("^(get|is)(?=[A-Z])", "")
                            .equalsIgnoreCase(field.getName())));
  }

  private static Optional<List<Field>> valueFields(Class<?> type) {
    try {
      if (type.getMethod("equals", Object.class).getDeclaringClass().getClassLoader() == null) {
        return Optional.empty();
      }
      List<Field> fields = new ArrayList<>();
      for (Class<?> c = type; c.getClassLoader() != null; c = c.getSuperclass()) {
        for (Field field : c.getDeclaredFields()) {
          boolean isCache =
              !Modifier.isFinal(field.getModifiers())
                  && field.getName().matches("(?i).*(hash|cache|memo|tostring).*");
          if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
              && !field.isSynthetic()
              && !isCache) {
            fields.add(field);
          }
        }
      }
      return Optional.of(fields);
    } catch (NoSuchMethodException | LinkageError e) {
      return Optional.empty();
    }
  }
}
