package dev.serialize.internal.monitor;

import dev.serialize.internal.embed.Fields;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The default abstraction: a monitor's fields in words, with all numbers beyond a limit alike. It
 * runs none of the program's code, so it works while a thread is in the critical section.
 */
final class FieldDigest {
  /** The largest size of a monitor up to which numbers are told apart. */
  static final int MAX_SIZE = 32;

  private static final int MIN_SIZE = 2;
  private static final int MAX_DEPTH = 3;
  private static final int MAX_LINKS = 10_000;
  private static final int MAX_ELEMENTS = 8;

  private final long limit;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The numbers and array lengths that were met. */
  final Set<Long> numbers = new TreeSet<>();

  FieldDigest(long limit) {
    this.limit = limit;
  }

  /** One more than the largest of these that could be a capacity. */
  static long limitFor(Collection<Long> sizes) {
    return 1 + sizes.stream().filter(size -> size <= MAX_SIZE).reduce((long) MIN_SIZE, Math::max);
  }

  /** The value of a field of the object or of its class. */
  static @Nullable Object read(Object monitor, String name) {
    for (Field field : Stream.concat(fields(monitor), statics(monitor)).toList()) {
      if (field.getName().equals(name)) {
        return Fields.read(field, monitor);
      }
    }
    throw new UsageException(
        monitor.getClass().getName() + " has no field '" + Text.plain(name) + "'");
  }

  private static Stream<Field> fields(Object object) {
    return Fields.of(object.getClass()).stream()
        .filter(field -> !field.isSynthetic() && field.getDeclaringClass() != Thread.class);
  }

  private static Stream<Field> statics(Object object) {
    return Fields.declared(object.getClass())
        .filter(field -> Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
        .filter(field -> isProgram(field.getDeclaringClass()));
  }

  private static boolean isProgram(Class<?> type) {
    return type.getClassLoader() != null && !type.isHidden();
  }

  String of(Object monitor) {
    seen.add(monitor);
    StringJoiner text = new StringJoiner(" ");
    addFields(monitor, 0, text);
    statics(monitor)
        .forEach(field -> add(field.getName(), describe(Fields.read(field, monitor), 1), text));
    return text.toString();
  }

  private void addFields(Object object, int depth, StringJoiner text) {
    for (Field field : fields(object).toList()) {
      String value = describe(Fields.read(field, object), depth + 1);
      // A constant tells no states apart, though its size counts.
      if (!(Modifier.isFinal(field.getModifiers())
          && field.getType().isPrimitive()
          && depth == 0)) {
        add(field.getName(), value, text);
      }
    }
  }

  private static void add(String name, String value, StringJoiner text) {
    if (!value.isEmpty()) {
      text.add(name + "=" + value);
    }
  }

  private String describe(@Nullable Object value, int depth) {
    if (value == null || value instanceof Boolean) {
      return String.valueOf(value);
    }
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    if (value.getClass().isArray()) {
      return array(value, depth);
    }
    if (value instanceof Thread || !isProgram(value.getClass())) {
      return ofJdk(value, depth);
    }
    if (!seen.add(value) || depth >= MAX_DEPTH) {
      return "set";
    }
    List<Field> links = fields(value).filter(field -> field.getType() == value.getClass()).toList();
    if (!links.isEmpty()) {
      return number(countLinked(value, links)) + " linked";
    }
    StringJoiner text = new StringJoiner(" ", "{", "}");
    addFields(value, depth, text);
    return text.toString();
  }

  private String ofJdk(Object value, int depth) {
    if (value instanceof Number number) {
      return number(number.longValue());
    } else if (value instanceof CharSequence text) {
      return number(text.length()) + " chars";
    } else if (value instanceof Collection<?> collection) {
      return "[" + number(collection.size()) + "]";
    } else if (value instanceof Map<?, ?> map) {
      return "[" + number(map.size()) + "]";
    } else if (value instanceof AtomicBoolean flag) {
      return String.valueOf(flag.get());
    } else if (value instanceof AtomicReference<?> reference) {
      return describe(reference.get(), depth);
    } else if (value instanceof Semaphore semaphore) {
      return number(semaphore.availablePermits());
    } else if (value instanceof CountDownLatch latch) {
      return number(latch.getCount());
    }
    boolean isLock = value.getClass().getPackageName().equals("java.util.concurrent.locks");
    return isLock || value.getClass() == Object.class ? "" : "set";
  }

  /** Numbers in an array are taken for payload; flags and empty slots are state. */
  private String array(Object array, int depth) {
    int length = java.lang.reflect.Array.getLength(array);
    numbers.add((long) length);
    if (array instanceof boolean[] flags && length <= MAX_ELEMENTS) {
      return Arrays.toString(flags);
    }
    if (!(array instanceof Object[] objects)) {
      return "";
    }
    if (length <= MAX_ELEMENTS
        && objects.getClass().getComponentType() != Object.class
        && isProgram(objects.getClass().getComponentType())) {
      return Arrays.stream(objects).map(element -> describe(element, depth)).toList().toString();
    }
    return "[" + number(Arrays.stream(objects).filter(Objects::nonNull).count()) + "]";
  }

  private static long countLinked(Object first, List<Field> links) {
    Set<Object> nodes = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> open = new ArrayDeque<>(List.of(first));
    while (!open.isEmpty() && nodes.size() < MAX_LINKS) {
      Object node = open.remove();
      if (nodes.add(node)) {
        links.stream()
            .map(link -> Fields.read(link, node))
            .filter(Objects::nonNull)
            .forEach(open::add);
      }
    }
    return nodes.size();
  }

  private String number(long value) {
    numbers.add(value);
    return value > limit ? "many" : value < -limit ? "-many" : String.valueOf(value);
  }
}
