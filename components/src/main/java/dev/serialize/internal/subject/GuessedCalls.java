package dev.serialize.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.embed.PerLoader;
import dev.serialize.internal.options.Spelling;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The calls on a class for which the user has written no code. */
public final class GuessedCalls {

  public final SubjectClass subject;
  public final ClassLoader loader;

  /** By label. */
  public final Map<String, MethodCall> operations = new LinkedHashMap<>();

  /** The methods that are left out, because no argument can be guessed for them. */
  public final Set<String> skipped = new TreeSet<>();

  private final List<List<String>> protocols = new ArrayList<>();
  private final SubjectText text;
  private final GuessStyle style;
  private final Expressions expressions;
  private final ClassFiles files;
  private final List<Method> methods;
  private final Map<Method, MethodHandle> handles = new HashMap<>();
  private final List<MethodCall> calls = new ArrayList<>();
  private final boolean isPair;
  private final boolean sharesStatics;

  /** Uses no object of the class, so it may be called outside a run. */
  public GuessedCalls(
      SubjectText text, GuessStyle style, Expressions expressions, ClassLoader loader) {
    this.text = text;
    this.style = style;
    this.expressions = expressions;
    this.loader = loader;
    files = new ClassFiles(loader);
    try {
      subject =
          SubjectClass.of(text.creation(), style.standIn(), style.isWide(), expressions, loader);
      methods = subject.methods(style.isWide());
      List<CallText> written = CallText.parseAll(text.calls());
      List<Method> wanted =
          methods.stream()
              .filter(
                  method ->
                      written.isEmpty()
                          || written.stream()
                              .anyMatch(call -> call.name().equals(method.getName())))
              .toList();
      sharesStatics = style.isWide() && text.calls().isEmpty() && subject.sharesStatics();
      isPair =
          sharesStatics
              || style.isWide() && wanted.stream().anyMatch(method -> otherIn(method) >= 0);
      if (style.isWide()) {
        handles.putAll(
            JdkCalls.handles(
                wanted.stream()
                    .filter(method -> SubjectClass.isJdk(method.getDeclaringClass()))
                    .toList(),
                subject.raw(),
                loader));
      }
      if (written.isEmpty()) {
        methods.forEach(this::guess);
      }
      for (CallText call : written) {
        add(call);
      }
      pair();
    } catch (ClassNotFoundException | LinkageError | TypeNotPresentException e) {
      throw new UsageException(
          "cannot load " + Text.plain(Text.shorten(text.creation(), 200) + ": " + e), e);
    }
    skipped.removeIf(
        name ->
            operations.values().stream().anyMatch(call -> call.method().getName().equals(name)));
  }

  /** The arguments for such a main class. */
  public ReplayArguments replayedBy(Class<?> main) {
    return out ->
        Stream.concat(
                Stream.of("-cp", expressions.keep(out), main.getName()), text.words().stream())
            .toList();
  }

  /** The same calls among the classes of the runs. They are guessed anew for each new loader. */
  public <T> PerLoader<T> inRuns(Function<GuessedCalls, T> spec) {
    return new PerLoader<>() {
      private @Nullable ClassLoader latestLoader;
      private @Nullable T latest;

      @Override
      public T in(ClassLoader classes) {
        if (latest == null || classes != latestLoader) {
          latest =
              new RunControl()
                  .quietly(() -> spec.apply(new GuessedCalls(text, style, expressions, classes)));
          latestLoader = classes;
        }
        return latest;
      }
    };
  }

  /** Whether the object is a {@link MethodCall.Pair}. */
  public boolean isPair() {
    return isPair;
  }

  /** Inside a run. */
  public Object create() throws Throwable {
    return isPair ? new MethodCall.Pair(subject.create(), subject.create()) : subject.create();
  }

  public <T extends Operations<Object>> T addTo(T spec) {
    if (operations.isEmpty()) {
      throw new UsageException(
          Text.plain(
              subject.raw().getName()
                  + (skipped.isEmpty()
                      ? " has no method to call"
                      : " has no method whose arguments can be guessed; write calls of "
                          + String.join(", ", skipped)
                          + " with --calls")));
    }
    operations.forEach(spec::add);
    protocols.forEach(spec::addProtocol);
    return spec;
  }

  /** The call of {@code toString}, if the class has its own; otherwise null. */
  public @Nullable MethodCall describing() {
    return Arrays.stream(subject.raw().getMethods())
        .filter(method -> method.getName().equals("toString") && method.getParameterCount() == 0)
        .filter(method -> !SubjectClass.isJdk(method.getDeclaringClass()))
        .map(method -> call(method, List.of(), ""))
        .findFirst()
        .orElse(null);
  }

  private void add(CallText written) throws ClassNotFoundException {
    List<Method> named = methodsNamed(written.name());
    if (named.isEmpty()) {
      throw new UsageException(
          Text.plain(
              "no method fits "
                  + Text.shorten(written.toString(), 200)
                  + Spelling.suggest(
                      written.name(), methods.stream().map(Method::getName).toList(), "")));
    }
    if (written.arguments().isEmpty()
        && written.rest().isEmpty()
        && named.stream().allMatch(method -> method.getParameterCount() > 0)) {
      named.forEach(this::guess);
      return;
    }
    Method method = written.choose(named, "method");
    if (method != null) {
      MethodCall call = call(method, requireNonNull(written.literals(method)), "");
      calls.add(written.arguments().isEmpty() ? call : relabelled(call, written.toString()));
      return;
    }
    String source =
        written.name()
            + Expressions.qualify(
                written.toString().substring(written.name().length()), subject.raw(), files);
    String type = subject.type.source();
    Class<?> code =
        expressions.load(
            type + " it = (" + type + ") given; return result(() -> it." + source + ");",
            subject.raw(),
            written.toString(),
            loader);
    Method nearest =
        named.stream()
            .min(
                Comparator.comparing(
                        (Method each) -> each.getParameterCount() != written.arguments().size())
                    .thenComparing(each -> each.getReturnType() == void.class))
            .orElseThrow();
    calls.add(
        new MethodCall(
            written.toString(),
            receiver(nearest, "") + source,
            nearest,
            List.of(),
            MethodHandles.dropArguments(MethodCall.evaluator(code), 1, Object[].class)));
  }

  private static MethodCall relabelled(MethodCall call, String label) {
    return new MethodCall(label, call.source(), call.method(), call.arguments(), call.handle());
  }

  private List<Method> methodsNamed(String name) {
    return methods.stream().filter(method -> method.getName().equals(name)).toList();
  }

  /** The first parameter that takes another object of the user's class; -1 if there is none. */
  private int otherIn(Method method) {
    return SubjectClass.isJdk(subject.raw()) || Modifier.isStatic(method.getModifiers())
        ? -1
        : List.of(method.getParameterTypes()).indexOf(subject.raw());
  }

  private void guess(Method method) {
    int other = isPair ? otherIn(method) : -1;
    boolean onBoth = other >= 0 || sharesStatics && !Modifier.isStatic(method.getModifiers());
    Map<java.lang.reflect.Type, KnownType> bindings =
        subject.type.bindings(subject.guesses.standIn);
    java.lang.reflect.Type[] types = method.getGenericParameterTypes();
    for (List<Pick> picks : style.picks().apply(method, files)) {
      for (String prefix : onBoth ? List.of("", MethodCall.ON_OTHER) : List.of("")) {
        List<Argument> arguments = new ArrayList<>();
        for (int i = 0; i < types.length; i++) {
          Argument argument =
              i == other
                  ? new Argument(
                      prefix.isEmpty() ? "other" : "this",
                      prefix.isEmpty() ? "it.get(1)" : "it.get(0)",
                      given -> given)
                  : subject.guesses.of(
                      KnownType.of(types[i], bindings, subject.guesses.standIn), picks.get(i), 0);
          if (argument == null) {
            skipped.add(method.getName());
            return;
          }
          arguments.add(argument);
        }
        calls.add(call(method, arguments, prefix));
      }
    }
  }

  private MethodCall call(Method method, List<Argument> arguments, String prefix) {
    // Or remove(1) would stand for two methods of a list.
    boolean overloaded =
        style.isWide()
            && methodsNamed(method.getName()).stream()
                .anyMatch(
                    other ->
                        other.getParameterCount() == arguments.size()
                            && List.of(other.getParameterTypes()).contains(int.class));
    List<Argument> shown = new ArrayList<>(arguments);
    for (int i = 0; overloaded && i < shown.size(); i++) {
      Argument argument = shown.get(i);
      if (method.getGenericParameterTypes()[i] == Object.class
          && argument.source().matches("-?[0-9]+")) {
        shown.set(
            i,
            new Argument(
                "(Object) " + argument.label(), "(Object) " + argument.source(), argument.maker()));
      }
    }
    return new MethodCall(
        prefix
            + method.getName()
            + (shown.isEmpty() && !style.isWide() ? "" : Argument.list(shown, Argument::label)),
        receiver(method, prefix) + method.getName() + Argument.list(shown, Argument::source),
        method,
        arguments,
        handles.computeIfAbsent(method, MethodCall::handleOf));
  }

  private String receiver(Method method, String prefix) {
    if (Modifier.isStatic(method.getModifiers())) {
      return KnownType.name(method.getDeclaringClass()) + ".";
    }
    return !isPair ? "it." : prefix.isEmpty() ? "it.get(0)." : "it.get(1).";
  }

  private void pair() {
    List<List<String>> chains = chains();
    // A protocol keeps to the first object.
    calls.removeIf(
        call ->
            call.label().startsWith(MethodCall.ON_OTHER)
                && chains.stream().anyMatch(chain -> chain.contains(call.method().getName())));
    List<List<MethodCall>> sequences = new ArrayList<>();
    for (List<String> chain : chains) {
      for (MethodCall opener : named(chain.get(0))) {
        List<MethodCall> sequence = new ArrayList<>(List.of(opener));
        for (String name : chain.subList(1, chain.size())) {
          MethodCall follower = follower(sequence.get(sequence.size() - 1), name);
          if (follower == null) {
            throw unknown(name);
          }
          sequence.add(follower);
        }
        sequences.add(sequence);
      }
    }
    Set<String> followers =
        chains.stream().flatMap(chain -> chain.stream().skip(1)).collect(Collectors.toSet());
    Stream.concat(
            calls.stream().filter(call -> !followers.contains(call.method().getName())),
            sequences.stream().flatMap(List::stream))
        .forEach(call -> operations.putIfAbsent(call.label(), call));
    sequences.stream()
        .map(sequence -> sequence.stream().map(MethodCall::label).toList())
        .distinct()
        .forEach(protocols::add);
  }

  /** The names of the methods in each protocol. */
  public List<List<String>> chains() {
    if (!text.protocol().isEmpty()) {
      return text.chains();
    }
    Set<String> names = new TreeSet<>(skipped);
    calls.forEach(call -> names.add(call.method().getName()));
    List<List<String>> chains = new ArrayList<>();
    for (String opener : names) {
      String closer = Pairing.closerOf(opener, names);
      // Or isOpen would be paired with close.
      if (closer != null
          && !(style.isWide() && opener.matches("(is|has|get|can)[A-Z].*"))
          && calls.stream().anyMatch(call -> call.method().getName().equals(opener))
          && named(opener).stream().allMatch(call -> follower(call, closer) != null)) {
        chains.add(List.of(opener, closer));
      }
    }
    return chains;
  }

  private List<MethodCall> named(String name) {
    List<MethodCall> named =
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

  /** The call with the earlier result, or with the same arguments, or else the simplest. */
  private @Nullable MethodCall follower(MethodCall before, String name) {
    Class<?> result = before.method().getReturnType();
    List<Method> named = methodsNamed(name);
    for (Method method : named) {
      if (method.getParameterCount() == 1
          && result != boolean.class
          && method.getParameterTypes()[0].isAssignableFrom(result)) {
        KnownType type =
            KnownType.of(
                method.getGenericParameterTypes()[0],
                subject.type.bindings(subject.guesses.standIn),
                subject.guesses.standIn);
        String source = "(" + type.source() + ") " + MethodCall.RESULT;
        return call(method, List.of(new Argument(MethodCall.RESULT, source, given -> given)), "");
      }
    }
    for (Method method : named) {
      if (Arrays.equals(method.getParameterTypes(), before.method().getParameterTypes())
          && before.arguments().size() == method.getParameterCount()
          && !before.label().startsWith(MethodCall.ON_OTHER)) {
        return relabelled(
            call(method, before.arguments(), ""),
            name + before.label().substring(before.method().getName().length()));
      }
    }
    return calls.stream()
        .filter(call -> call.method().getName().equals(name))
        .min(Comparator.comparingInt(call -> call.method().getParameterCount()))
        .orElse(null);
  }
}
