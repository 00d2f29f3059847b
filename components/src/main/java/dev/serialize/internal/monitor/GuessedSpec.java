package dev.serialize.internal.monitor;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The spec of a class for which the user has written no code. */
final class GuessedSpec {
  final MonitorSpec<Object> spec;

  /** The methods that are left out, because there is no simple argument for them. */
  final List<String> skipped = new ArrayList<>();

  private final MonitorRequest request;
  private final List<Method> methods;
  private final List<GuessedCall> calls = new ArrayList<>();

  /** Uses no object of the class, so it may be called outside a run. */
  GuessedSpec(MonitorRequest request, ClassLoader loader) {
    this.request = request;
    ClassFiles files = new ClassFiles(loader);
    CallText creation = CallText.parse(request.creation());
    String name = files.named(creation.name()).name.replace('/', '.');
    try {
      Class<?> type = Class.forName(name, false, loader);
      if (Modifier.isAbstract(type.getModifiers()) || type.isEnum()) {
        throw new UsageException(
            Text.plain(name)
                + " is abstract, an interface or an enum; name a class that can be made");
      }
      Constructor<?> constructor =
          creation.choose(
              Arrays.stream(type.getDeclaredConstructors())
                  .filter(Constructor::trySetAccessible)
                  .toList(),
              "constructor");
      List<GuessedCall.Argument> arguments = GuessedCall.arguments(creation, constructor);
      spec = new MonitorSpec<>(() -> GuessedCall.create(constructor, arguments));
      methods = methods(type);
    } catch (ClassNotFoundException | LinkageError e) {
      throw new UsageException("cannot load " + Text.plain(name + ": " + e), e);
    }
    if (request.calls().isEmpty()) {
      methods.forEach(method -> guess(files, method));
    }
    for (CallText text : CallText.parseAll(request.calls())) {
      List<Method> named =
          methods.stream().filter(method -> method.getName().equals(text.name())).toList();
      if (text.arguments().isEmpty()
          && !named.isEmpty()
          && named.stream().allMatch(method -> method.getParameterCount() > 0)) {
        named.forEach(method -> guess(files, method));
      } else {
        calls.add(GuessedCall.written(text, text.choose(named, "method")));
      }
    }
    pair();
    spec.setMany(request.many());
    spec.check();
  }

  /** The public methods, or if there are none those of the package. */
  private static List<Method> methods(Class<?> type) {
    Map<String, Method> found = new TreeMap<>();
    for (Class<?> c = type; c != null && c != Object.class; c = c.getSuperclass()) {
      // What a class inherits from the JDK, such as all of Thread, is not what is under test.
      for (Method method :
          c == type || c.getClassLoader() != null ? c.getDeclaredMethods() : new Method[0]) {
        String signature = method.getName() + Arrays.toString(method.getParameterTypes());
        boolean excluded =
            (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) != 0
                || method.isSynthetic()
                || signature.matches(
                    "(toString|hashCode|clone|finalize)\\[]|equals\\[class java.lang.Object]")
                || signature.equals("run[]") && Runnable.class.isAssignableFrom(type);
        if (!excluded && method.trySetAccessible()) {
          found.putIfAbsent(signature, method);
        }
      }
    }
    List<Method> open =
        found.values().stream().filter(method -> Modifier.isPublic(method.getModifiers())).toList();
    return open.isEmpty() ? List.copyOf(found.values()) : open;
  }

  private void guess(ClassFiles files, Method method) {
    List<GuessedCall> guessed =
        GuessedCall.guess(
            method,
            MethodHints.onlyStoresNumbers(files, method),
            MethodHints.waitsForKeys(files, method));
    calls.addAll(guessed);
    if (guessed.isEmpty()) {
      skipped.add(method.getName());
    }
  }

  private void pair() {
    List<List<String>> chains = chains();
    List<List<GuessedCall>> protocols = new ArrayList<>();
    for (List<String> chain : chains) {
      for (GuessedCall opener : named(chain.get(0))) {
        List<GuessedCall> protocol = new ArrayList<>(List.of(opener));
        chain.stream()
            .skip(1)
            .forEach(name -> protocol.add(strategy(protocol.get(protocol.size() - 1), name)));
        protocols.add(protocol);
      }
    }
    Set<String> followers =
        chains.stream().flatMap(chain -> chain.stream().skip(1)).collect(Collectors.toSet());
    Stream.concat(
            calls.stream().filter(call -> !followers.contains(call.method().getName())),
            protocols.stream().flatMap(List::stream))
        .forEach(call -> spec.operations.putIfAbsent(call.label(), call));
    protocols.forEach(
        protocol -> spec.addProtocol(protocol.stream().map(GuessedCall::label).toList()));
    skipped.removeAll(followers);
  }

  /** The names of the methods in each protocol. */
  List<List<String>> chains() {
    if (request.protocol().equals(MonitorRequest.NONE)) {
      return List.of();
    }
    if (!request.protocol().isEmpty()) {
      return Arrays.stream(request.protocol().split("[,;]", 0)).map(GuessedSpec::chain).toList();
    }
    Set<String> names = new TreeSet<>(skipped);
    calls.forEach(call -> names.add(call.method().getName()));
    List<List<String>> chains = new ArrayList<>();
    for (String opener : names) {
      String closer = Pairing.closerOf(opener, names);
      if (closer != null
          && !skipped.contains(opener)
          && named(opener).stream().allMatch(call -> findFollower(call, closer) != null)) {
        chains.add(List.of(opener, closer));
      }
    }
    return chains;
  }

  private static List<String> chain(String text) {
    List<String> names = List.of(text.strip().split("\\s*[:>]\\s*|\\s+", -1));
    if (names.size() < 2) {
      throw new UsageException(
          "a protocol names at least two methods, as in enter:exit, and '"
              + Text.plain(text)
              + "' does not");
    }
    return names;
  }

  private List<GuessedCall> named(String name) {
    List<GuessedCall> named =
        calls.stream().filter(call -> call.method().getName().equals(name)).toList();
    if (named.isEmpty()) {
      throw unknown(name);
    }
    return named;
  }

  private static UsageException unknown(String name) {
    return new UsageException(
        "the protocol names '" + Text.plain(name) + "', which is not among the calls");
  }

  private GuessedCall strategy(GuessedCall before, String name) {
    GuessedCall strategy = findFollower(before, name);
    if (strategy == null) {
      throw unknown(name);
    }
    return strategy;
  }

  /** The call with the same arguments, or with the earlier result, or else the simplest. */
  private @Nullable GuessedCall findFollower(GuessedCall before, String name) {
    Class<?> result = before.method().getReturnType();
    List<Method> named = methods.stream().filter(method -> method.getName().equals(name)).toList();
    for (Method method : named) {
      if (method.getParameterCount() == 1
          && result != boolean.class
          && method.getParameterTypes()[0].isAssignableFrom(result)) {
        return GuessedCall.withResult(method);
      }
    }
    for (Method method : named) {
      if (Arrays.equals(method.getParameterTypes(), before.method().getParameterTypes())) {
        return new GuessedCall(
            name + before.label().substring(before.method().getName().length()),
            method,
            before.arguments());
      }
    }
    return calls.stream()
        .filter(call -> call.method().getName().equals(name))
        .min(Comparator.comparingInt(call -> call.arguments().size()))
        .orElse(null);
  }
}
