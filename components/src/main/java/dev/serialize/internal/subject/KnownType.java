package dev.serialize.internal.subject;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A type with all its variables filled in. */
record KnownType(Class<?> raw, List<KnownType> arguments) {
  private static final int MAX_DEPTH = 4;

  static KnownType of(Class<?> raw) {
    return new KnownType(raw, List.of());
  }

  /** A class with the stand-in for each of its variables that allows it. */
  static KnownType filled(Class<?> raw, KnownType standIn) {
    return new KnownType(
        raw,
        Arrays.stream(raw.getTypeParameters()).map(each -> of(each, Map.of(), standIn)).toList());
  }

  static KnownType of(Type type, Map<Type, KnownType> bindings, KnownType standIn) {
    return of(type, bindings, standIn, 0);
  }

  private static KnownType of(
      Type type, Map<Type, KnownType> bindings, KnownType standIn, int depth) {
    if (type instanceof ParameterizedType generic && depth < MAX_DEPTH) {
      return new KnownType(
          erasure(generic),
          Arrays.stream(generic.getActualTypeArguments())
              .map(each -> of(each, bindings, standIn, depth + 1))
              .toList());
    } else if (type instanceof WildcardType wildcard) {
      Type[] lower = wildcard.getLowerBounds();
      return of(
          lower.length > 0 ? lower[0] : wildcard.getUpperBounds()[0], bindings, standIn, depth);
    } else if (type instanceof GenericArrayType array) {
      return of(of(array.getGenericComponentType(), bindings, standIn, depth).raw.arrayType());
    } else if (type instanceof TypeVariable<?> variable) {
      boolean fits =
          Arrays.stream(variable.getBounds())
              .allMatch(bound -> erasure(bound).isAssignableFrom(standIn.raw));
      return bindings.getOrDefault(variable, fits ? standIn : of(erasure(variable)));
    }
    return of(erasure(type));
  }

  private static Class<?> erasure(Type type) {
    if (type instanceof ParameterizedType generic) {
      return erasure(generic.getRawType());
    } else if (type instanceof TypeVariable<?> variable) {
      return erasure(variable.getBounds()[0]);
    }
    return type instanceof Class<?> plain ? plain : Object.class;
  }

  /** Reads a signature of the class file format. A wildcard becomes its bound. */
  static KnownType parse(String signature, ClassLoader loader) throws ClassNotFoundException {
    return next(
        Pattern.compile("\\[*(L[^<;]+|[A-Z])|[<>;*]")
            .matcher(signature)
            .results()
            .map(java.util.regex.MatchResult::group)
            .collect(Collectors.toCollection(ArrayDeque::new)),
        loader);
  }

  private static KnownType next(Deque<String> tokens, ClassLoader loader)
      throws ClassNotFoundException {
    String head = tokens.remove();
    List<KnownType> arguments = new ArrayList<>();
    if (!head.matches("\\[*L.*")) {
      return of(Object.class);
    }
    if (tokens.remove().equals("<")) {
      while (!">".equals(tokens.peek())) {
        arguments.add(next(tokens, loader));
      }
      tokens.remove();
      tokens.poll();
    }
    String name = head.startsWith("[") ? head + ";" : head.substring(1);
    return new KnownType(Class.forName(name.replace('/', '.'), false, loader), arguments);
  }

  /** What the variables of this class and of all its supertypes stand for. */
  Map<Type, KnownType> bindings(KnownType standIn) {
    Map<Type, KnownType> bindings = new HashMap<>();
    TypeVariable<?>[] variables = raw.getTypeParameters();
    for (int i = 0; i < Math.min(variables.length, arguments.size()); i++) {
      bindings.put(variables[i], arguments.get(i));
    }
    Stream.concat(
            Stream.ofNullable(raw.getGenericSuperclass()), Stream.of(raw.getGenericInterfaces()))
        .forEach(
            parent ->
                of(parent, bindings, standIn).bindings(standIn).forEach(bindings::putIfAbsent));
    return bindings;
  }

  KnownType argument(int index, KnownType standIn) {
    return index < arguments.size() ? arguments.get(index) : standIn;
  }

  /** As Java source, with no need for an import. */
  String source() {
    return name(raw)
        + (arguments.isEmpty()
            ? ""
            : arguments.stream()
                .map(KnownType::source)
                .collect(Collectors.joining(", ", "<", ">")));
  }

  static String name(Class<?> type) {
    String name = type.getCanonicalName();
    return name == null ? "Object" : name.replaceFirst("^java\\.lang\\.(?=[A-Z])", "");
  }
}
