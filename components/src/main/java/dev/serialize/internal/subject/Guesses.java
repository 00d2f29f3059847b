package dev.serialize.internal.subject;

import dev.serialize.internal.text.Text;
import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes up a simple value of a type. */
final class Guesses {
  /** How deep the arguments of arguments go. */
  private static final int MAX_DEPTH = 3;

  /** What a type variable becomes where nothing else is known of it. */
  final KnownType standIn;

  /** What is passed for a plain {@code Object}: the subject's elements, if it has any. */
  private final KnownType element;

  Guesses(KnownType standIn, KnownType element) {
    this.standIn = standIn;
    this.element = element.raw() == Object.class ? standIn : element;
  }

  /** One for each parameter; null if there is none for some. */
  private @Nullable List<Argument> arguments(
      Executable executable, KnownType owner, Pick pick, int depth) {
    Map<Type, KnownType> bindings = owner.bindings(standIn);
    List<Argument> arguments = new ArrayList<>();
    for (Type type : executable.getGenericParameterTypes()) {
      Argument argument = of(KnownType.of(type, bindings, standIn), pick, depth);
      if (argument == null) {
        return null;
      }
      arguments.add(argument);
    }
    // The generic types of an inner class's constructor leave out the outer object.
    return arguments.size() == executable.getParameterCount() ? arguments : null;
  }

  @Nullable Argument of(KnownType type, Pick pick, int depth) {
    Class<?> raw = type.raw();
    if (depth > MAX_DEPTH) {
      return null;
    } else if (raw == Object.class || raw == Comparable.class || raw == Serializable.class) {
      return of(
          raw.isAssignableFrom(element.raw()) && element.raw() != raw ? element : standIn,
          pick,
          depth);
    }
    Argument simple = simple(MethodType.methodType(raw).wrap().returnType(), pick);
    if (simple != null) {
      return simple;
    } else if (raw.isArray()) {
      return array(raw.getComponentType(), pick, depth);
    }
    Argument container = container(type, pick, depth);
    if (container != null) {
      return container;
    } else if (raw.isSealed() && Modifier.isAbstract(raw.getModifiers())) {
      Class<?>[] permitted = raw.getPermittedSubclasses();
      return permitted.length == 0
          ? null
          : of(
              KnownType.filled(permitted[pick.variant() % permitted.length], standIn),
              pick,
              depth + 1);
    }
    return raw.isInterface()
        ? Functions.guess(type, this, pick, depth)
        : instance(type, pick, depth);
  }

  private static @Nullable Argument simple(Class<?> type, Pick pick) {
    int number = pick.number();
    if (type == TimeUnit.class) {
      return Argument.enumConstant(type, "MILLISECONDS");
    } else if (type.isEnum()) {
      List<Field> constants =
          Arrays.stream(type.getDeclaredFields()).filter(Field::isEnumConstant).toList();
      return constants.isEmpty()
          ? null
          : Argument.enumConstant(type, constants.get(pick.variant() % constants.size()).getName());
    }
    char letter = pick.word().charAt(0);
    return switch (type.getName()) {
      case "java.lang.String", "java.lang.CharSequence" ->
          Argument.constant(Text.quote(pick.word()), pick.word());
      case "java.lang.Integer", "java.lang.Number" -> Argument.constant("" + number, number);
      case "java.lang.Long" -> Argument.constant(number + "L", (long) number);
      case "java.lang.Boolean" ->
          Argument.constant("" + (pick.variant() == 0), pick.variant() == 0);
      case "java.lang.Character" -> Argument.constant("'" + letter + "'", letter);
      case "java.lang.Double" -> Argument.constant(number + ".0", (double) number);
      case "java.lang.Float" -> Argument.constant(number + "f", (float) number);
      case "java.lang.Short" -> Argument.constant("(short) " + number, (short) number);
      case "java.lang.Byte" -> Argument.constant("(byte) " + number, (byte) number);
      case "java.lang.Class" -> Argument.constant("String.class", String.class);
      case "java.time.Duration" ->
          Argument.constant(
              number + " ms",
              "java.time.Duration.ofMillis(" + number + ")",
              Duration.ofMillis(number));
      case "java.time.Instant" ->
          value(type, "ofEpochSecond(" + number + ")", () -> Instant.ofEpochSecond(number));
      case "java.time.LocalDate" ->
          value(type, "ofEpochDay(" + number + ")", () -> LocalDate.ofEpochDay(number));
      case "java.math.BigDecimal" ->
          value(type, "valueOf(" + number + ")", () -> BigDecimal.valueOf(number));
      case "java.math.BigInteger" ->
          value(type, "valueOf(" + number + ")", () -> BigInteger.valueOf(number));
      case "java.util.UUID" ->
          value(type, "fromString(\"0-0-0-0-" + number + "\")", () -> new UUID(0, number));
      default -> null;
    };
  }

  private static Argument value(Class<?> type, String factory, Supplier<Object> maker) {
    return new Argument(
        type.getSimpleName() + "." + factory, type.getName() + "." + factory, given -> maker.get());
  }

  private @Nullable Argument array(Class<?> component, Pick pick, int depth) {
    String made = "new " + KnownType.name(component);
    if (component.isPrimitive()) {
      return new Argument("array", made + "[1]", given -> Array.newInstance(component, 1));
    }
    Argument first = of(KnownType.of(component), pick, depth + 1);
    return first == null
        ? null
        : new Argument(
            "{" + first.label() + "}",
            made + "[] {" + first.source() + "}",
            given -> {
              Object array = Array.newInstance(component, 1);
              Array.set(array, 0, first.maker().make(null));
              return array;
            });
  }

  /** A collection, a map or an optional with one thing in it. */
  private @Nullable Argument container(KnownType type, Pick pick, int depth) {
    Class<?> raw = type.raw();
    Class<?> made =
        Stream.<Class<?>>of(
                ArrayList.class, TreeSet.class, ArrayDeque.class, TreeMap.class, Optional.class)
            .filter(
                each ->
                    raw.isAssignableFrom(each)
                        && (raw.isInterface() || raw == ArrayList.class || raw == Optional.class))
            .findFirst()
            .orElse(null);
    Argument first = made == null ? null : of(type.argument(0, standIn), pick, depth + 1);
    Argument second =
        made == TreeMap.class ? of(type.argument(1, standIn), pick, depth + 1) : first;
    if (made == null || first == null || second == null) {
      return null;
    }
    Argument.Maker one = first.maker();
    if (made == Optional.class) {
      return new Argument(
          "Optional.of(" + first.label() + ")",
          "java.util.Optional.of(" + first.source() + ")",
          given -> Optional.ofNullable(one.make(null)));
    }
    boolean hashed = raw == Set.class || raw == Map.class;
    String constructor =
        "new " + made.getName().replace(hashed ? "Tree" : "Hash", "Hash") + "<>(java.util.";
    if (made == TreeMap.class) {
      return new Argument(
          "{" + first.label() + "=" + second.label() + "}",
          constructor + "Map.of(" + first.source() + ", " + second.source() + "))",
          given -> {
            Map<@Nullable Object, @Nullable Object> map =
                hashed ? new HashMap<>() : new TreeMap<>();
            map.put(one.make(null), second.maker().make(null));
            return map;
          });
    }
    return new Argument(
        "[" + first.label() + "]",
        constructor + "List.of(" + first.source() + "))",
        given -> {
          Collection<@Nullable Object> all =
              made == ArrayList.class
                  ? new ArrayList<>()
                  : made == ArrayDeque.class
                      ? new ArrayDeque<>()
                      : hashed ? new HashSet<>() : new TreeSet<>();
          all.add(one.make(null));
          return all;
        });
  }

  /**
   * By the constructor with the fewest parameters, or else by a static factory; then by its
   * setters.
   */
  private @Nullable Argument instance(KnownType type, Pick pick, int depth) {
    return instances(type, pick, depth)
        .findFirst()
        .map(bare -> Setters.fill(bare, type, this, pick, depth))
        .orElse(null);
  }

  /** The ways to make an object of a class, simplest first. */
  Stream<Argument> instances(KnownType type, Pick pick, int depth) {
    Class<?> raw = type.raw();
    boolean isJdk = SubjectClass.isJdk(raw);
    Stream<Executable> constructors =
        Modifier.isAbstract(raw.getModifiers())
            ? Stream.of()
            : Stream.of(raw.getDeclaredConstructors());
    Stream<Executable> factories =
        Arrays.stream(raw.getDeclaredMethods())
            .filter(
                method -> Modifier.isStatic(method.getModifiers()) && method.getReturnType() == raw)
            .filter(method -> Modifier.isPublic(method.getModifiers()) && !isJdk)
            .map(method -> method);
    return Stream.concat(constructors, factories)
        // What the JDK makes of a made-up argument may be a file or a socket.
        .filter(maker -> !isJdk || depth < 0 || maker.getParameterCount() == 0)
        .filter(maker -> !maker.isSynthetic() && maker.trySetAccessible())
        .filter(
            maker ->
                !Modifier.isPrivate(maker.getModifiers())
                    || maker.getParameterCount() == 0
                    || raw.isRecord())
        .sorted(
            Comparator.comparing((Executable maker) -> Modifier.isPrivate(maker.getModifiers()))
                .thenComparing(maker -> maker instanceof Method)
                .thenComparingInt(
                    maker ->
                        raw.isRecord() ? -maker.getParameterCount() : maker.getParameterCount())
                .thenComparing(Executable::toString))
        .flatMap(
            maker ->
                Stream.ofNullable(arguments(maker, type, pick, depth + 1))
                    .map(arguments -> Argument.madeBy(maker, type, arguments)));
  }
}
