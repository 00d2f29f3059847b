package dev.serialize.internal.monitor;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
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

  private record Slot(Field field, long offset, char kind) {
    @Nullable Object in(Object owner) {
      return Internals.get(owner, offset, kind);
    }
  }

  private static final ClassValue<List<Slot>> SLOTS =
      new ClassValue<>() {
        @Override
        protected List<Slot> computeValue(Class<?> type) {
          List<Slot> slots = new ArrayList<>();
          for (Class<?> c = type; c != null && c != Thread.class; c = c.getSuperclass()) {
            for (Field field : c.getDeclaredFields()) {
              if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
                slots.add(
                    new Slot(
                        field,
                        Internals.offset(field),
                        field.getType().descriptorString().charAt(0)));
              }
            }
          }
          return slots;
        }
      };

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
    for (Slot slot : SLOTS.get(monitor.getClass())) {
      if (slot.field.getName().equals(name)) {
        return slot.in(monitor);
      }
    }
    for (Field field : statics(monitor.getClass())) {
      if (field.getName().equals(name)) {
        return valueOf(field);
      }
    }
    throw new UsageException(
        monitor.getClass().getName() + " has no field '" + Text.plain(name) + "'");
  }

  private static List<Field> statics(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> c = type; c != null && isProgram(c); c = c.getSuperclass()) {
      Arrays.stream(c.getDeclaredFields())
          .filter(field -> Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
          .forEach(fields::add);
    }
    return fields;
  }

  private static @Nullable Object valueOf(Field field) {
    try {
      field.setAccessible(true);
      return field.get(null);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static boolean isProgram(Class<?> type) {
    return type.getClassLoader() != null && !type.isHidden();
  }

  String of(Object monitor) {
    seen.add(monitor);
    StringJoiner text = new StringJoiner(" ");
    addFields(monitor, 0, text);
    for (Field field : statics(monitor.getClass())) {
      add(field.getName(), describe(valueOf(field), 1), text);
    }
    return text.toString();
  }

  private void addFields(Object object, int depth, StringJoiner text) {
    for (Slot slot : SLOTS.get(object.getClass())) {
      String value = describe(slot.in(object), depth + 1);
      // A constant tells no states apart, though its size counts.
      if (!(Modifier.isFinal(slot.field.getModifiers())
          && slot.field.getType().isPrimitive()
          && depth == 0)) {
        add(slot.field.getName(), value, text);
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
    List<Slot> links =
        SLOTS.get(value.getClass()).stream()
            .filter(slot -> slot.field.getType() == value.getClass())
            .toList();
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

  private static long countLinked(Object first, List<Slot> links) {
    Set<Object> nodes = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> open = new ArrayDeque<>(List.of(first));
    while (!open.isEmpty() && nodes.size() < MAX_LINKS) {
      Object node = open.remove();
      if (nodes.add(node)) {
        links.stream().map(link -> link.in(node)).filter(Objects::nonNull).forEach(open::add);
      }
    }
    return nodes.size();
  }

  private String number(long value) {
    numbers.add(value);
    return value > limit ? "many" : value < -limit ? "-many" : String.valueOf(value);
  }
}
