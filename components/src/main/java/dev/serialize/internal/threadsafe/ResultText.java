package dev.serialize.internal.threadsafe;

import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.embed.Fields;
import dev.serialize.internal.subject.MethodCall;
import dev.serialize.internal.text.Text;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.ArrayList;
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
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts results into words that are equal for results that count as the same. It runs none of the
 * program's code. A <i>part</i> of a result is a field or a map's entry at any depth, or a number
 * in a result that is a string or an array.
 */
final class ResultText {
  /** Stands for whatever cannot be compared. */
  static final String OPAQUE = "an object";

  /** Follows the name of a part that is left out. */
  static final String MASK = "=?";

  private static final int MAX_ELEMENTS = 100;
  private static final int MAX_VALUES = 20_000;
  private static final Pattern NUMBER = Pattern.compile("\\b\\d+\\b");

  /** The JDK's collections that hold their elements themselves, and are read with no lock. */
  private static final Pattern PLAIN =
      Pattern.compile(
          "java\\.util\\.((Array|Linked)List|ArrayDeque|(Linked)?Hash(Set|Map)|Tree(Set|Map)|Arrays\\$ArrayList|ImmutableCollections\\$(List|Set|Map).+|Collections\\$(Empty|Singleton)(List|Set|Map))");

  /** More of those, which only {@link Depth#FULL} looks into. */
  private static final Pattern SPECIAL =
      Pattern.compile(
          "java\\.util\\.(EnumMap|\\w+EnumSet|concurrent\\.(Concurrent(Hash|SkipList)(Map|Set)|CopyOnWriteArray(List|Set)))");

  /** The JDK's changeable classes whose {@code toString} gives their state, and takes no lock. */
  private static final Pattern PRINTABLE =
      Pattern.compile(
          "java\\.(lang\\.StringBuilder|util\\.(BitSet|\\w+SummaryStatistics|concurrent\\.atomic\\.(Atomic(Boolean|Integer|Long)(Array)?|\\w+Adder)))");

  /** How far a text goes into an object. */
  enum Depth {
    /** Values, and the constants of other objects. Stored schedules hold such texts too. */
    BASIC(4),
    /** All the state that an object shows. */
    FULL(20);

    private final int maxDepth;

    Depth(int maxDepth) {
      this.maxDepth = maxDepth;
    }
  }

  /** What {@link #contents} has taken out of a view. */
  private record Contents(List<@Nullable Object> elements, boolean isOrdered) {}

  /** By name, the texts of the latest result's parts. */
  final Map<String, List<String>> parts = new TreeMap<>();

  private final Object subject;
  private final Depth detail;

  /** Objects with no {@code equals} are numbered as they are met; null if they are all alike. */
  private @Nullable List<Object> met;

  /** The objects whose text is being made, outermost first. */
  private final List<Object> path = new ArrayList<>();

  private Predicate<String> isMasked = part -> false;
  private int values;

  private ResultText(Object subject, Depth detail, @Nullable List<Object> met) {
    this.subject = subject;
    this.detail = detail;
    this.met = met;
  }

  /** For the results of one run, whose texts also tell which of them are the same object. */
  static ResultText numbering(Object subject, Depth detail) {
    return new ResultText(subject, detail, new ArrayList<>());
  }

  /** For texts that depend on the result alone. */
  static ResultText plain(Object subject, Depth detail) {
    return new ResultText(subject, detail, null);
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
      iterator = map.entrySet().iterator();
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
    return of(value, part -> false);
  }

  /** Leaves out the parts whose names pass the test. */
  String of(@Nullable Object value, Predicate<String> masked) {
    isMasked = masked;
    parts.clear();
    path.clear();
    values = 0;
    try {
      String text = text(value);
      return values > MAX_VALUES ? OPAQUE : text;
    } catch (RuntimeException broken) {
      return "a broken " + (value == null ? "" : value.getClass().getSimpleName());
    }
  }

  private String text(@Nullable Object value) {
    if (value instanceof String string) {
      return path.isEmpty() ? withNumbersAsParts(Text.quote(string)) : Text.quote(string);
    } else if (value == null || isSimple(value)) {
      return String.valueOf(value);
    } else if (value == subject
        || subject instanceof MethodCall.Pair pair && value == pair.first()) {
      return "this";
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (path.size() > detail.maxDepth || ++values > MAX_VALUES) {
      return detail == Depth.FULL ? OPAQUE : "...";
    }
    for (int i = 0; detail == Depth.FULL && i < path.size(); i++) {
      if (path.get(i) == value) {
        return "^" + (path.size() - i); // A cycle, so many levels up.
      }
    }
    path.add(value);
    String text = ofObject(value);
    path.remove(path.size() - 1);
    return text;
  }

  private String ofObject(Object value) {
    Class<?> type = value.getClass();
    if (value instanceof Contents contents) {
      return list(contents.elements.stream(), contents.isOrdered);
    } else if (type.isArray()) {
      IntStream indexes = IntStream.range(0, Math.min(Array.getLength(value), MAX_ELEMENTS));
      return indexes.mapToObj(i -> element(value, i)).toList().toString();
    } else if (value instanceof Throwable) {
      return "a " + type.getSimpleName();
    } else if (type.getClassLoader() == null && type != Object.class) {
      return ofJdk(value);
    } else if (isView(value)
        || value instanceof Future
        || type.isHidden()
        || Proxy.isProxyClass(type)) {
      return OPAQUE;
    }
    ResultFields fields = ResultFields.of(type);
    String name = fields.isValue() ? type.getSimpleName() : identity(value);
    StringJoiner state =
        new StringJoiner(", ", "(", ")").setEmptyValue(fields.isValue() ? "()" : "");
    for (Field field : detail == Depth.FULL ? fields.all() : fields.basic()) {
      String label = fields.basic().contains(field) ? "" : field.getName() + "=";
      state.add(part(field.getName(), label, text(Fields.read(field, value))));
    }
    return name + state;
  }

  /** In a text such as "3 hits at 1767225600", the time must not hide the count. */
  private String withNumbersAsParts(String text) {
    return NUMBER.matcher(text).results().count() < 2
        ? text
        : NUMBER.matcher(text).replaceAll(number -> part("#" + ++values, "", number.group()));
  }

  private String element(Object array, int index) {
    String text = text(Array.get(array, index));
    return path.size() == 1 && array.getClass().componentType().isPrimitive()
        ? part("#" + (index + 1), "", text)
        : text;
  }

  /** It takes the text even of a masked part, so a mask changes the number of no other object. */
  private String part(String name, String label, String text) {
    if (isMasked.test(name)) {
      return name + MASK;
    }
    parts.computeIfAbsent(name, unused -> new ArrayList<>()).add(text);
    return label + text;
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
  private String ofJdk(Object value) {
    Class<?> type = value.getClass();
    String name = type.getName();
    boolean isFull = detail == Depth.FULL;
    if (value instanceof Optional<?> optional) {
      return optional.isEmpty() ? "empty" : "Optional(" + text(optional.get()) + ")";
    } else if (value instanceof Map.Entry<?, ?> entry
        && name.matches(".*(Simple(Immutable)?Entry|KeyValueHolder)")) {
      String key = text(entry.getKey());
      return part(key, key + "=", text(entry.getValue()));
    } else if (value instanceof CompletableFuture<?> future && type == CompletableFuture.class) {
      return !future.isDone()
          ? "an open future"
          : future.isCompletedExceptionally()
              ? "a failed future"
              : "a future of " + text(future.getNow(null));
    } else if (value instanceof Date date) {
      return "Date(" + date.getTime() + ")";
    } else if (Copy.isValue(type)
        || name.matches("java\\.(math\\.Big.*|util\\.(UUID|Optional.+))")
        || isFull && PRINTABLE.matcher(name).matches()) {
      return value.toString();
    } else if (isFull && value instanceof AtomicReference<?> reference) {
      return text(reference.get());
    } else if (isFull && name.startsWith("java.util.Collections$Unmodifiable") && isView(value)) {
      // Such a wrapper keeps the collection in a final field.
      return Fields.of(type).stream()
          .filter(field -> Modifier.isFinal(field.getModifiers()))
          .findFirst()
          .map(field -> text(Fields.read(field, value)))
          .orElse(OPAQUE);
    } else if (!PLAIN.matcher(name).matches() && !(isFull && SPECIAL.matcher(name).matches())) {
      return OPAQUE;
    }
    return value instanceof Map<?, ?> map
        ? list(
            map.entrySet().stream().map(entry -> new AbstractMap.SimpleImmutableEntry<>(entry)),
            false)
        : list(((Collection<?>) value).stream(), !(value instanceof Set));
  }

  private String list(Stream<?> elements, boolean isOrdered) {
    // The order of a set may differ by itself, and so would the numbers of its objects.
    List<Object> numbered = met;
    met = isOrdered ? met : null;
    List<String> texts = new ArrayList<>();
    try {
      elements.limit(MAX_ELEMENTS).forEachOrdered(element -> texts.add(text(element)));
    } finally {
      met = numbered;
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
}
