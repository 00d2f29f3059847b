package dev.serialize.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.LocalVariableNode;

/** The class under test, and how to make an object of it. */
public final class SubjectClass {
  private static final Pattern OF_OBJECT =
      Pattern.compile("(toString|hashCode|clone|finalize)\\[]|equals\\[class java.lang.Object]");

  /** The value of the numbers in a guessed constructor's arguments, which are often sizes. */
  private static final Pick SIZE = new Pick(2, "a", 0);

  final KnownType type;
  final Guesses guesses;
  private final Argument creation;

  private SubjectClass(KnownType type, Argument creation, KnownType standIn) {
    this.type = type;
    this.creation = creation;
    KnownType element =
        Stream.<Class<?>>of(Collection.class, Map.class, type.raw())
            .flatMap(generic -> Stream.of(generic.getTypeParameters()).limit(1))
            .map(type.bindings(standIn)::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(standIn);
    guesses = new Guesses(standIn, element);
  }

  /**
   * Reads what the user wrote, or throws a {@link UsageException}. Runs none of the class's code.
   *
   * @param standIn the class of the values that are guessed for {@code Object} and type variables
   * @param guessing whether a bare name may stand for any constructor or factory
   */
  static SubjectClass of(
      String text, Class<?> standIn, boolean guessing, Expressions expressions, ClassLoader loader)
      throws ClassNotFoundException {
    KnownType any = KnownType.of(standIn);
    ClassFiles files = new ClassFiles(loader);
    CallText call = CallText.parse(text);
    Class<?> named = find(call.name(), files, loader);
    if (named == null) {
      String owner = call.name();
      Class<?> home = null;
      while (home == null && owner.contains(".")) {
        owner = owner.substring(0, owner.lastIndexOf('.'));
        home = find(owner, files, loader);
      }
      if (home == null) {
        files.named(call.name());
      }
      return compiled(text, text, home, any, expressions, loader);
    }
    String bare = text.strip().replaceFirst("^new\\s+", "").substring(call.name().length()).strip();
    KnownType filled = KnownType.filled(named, any);
    if (guessing && bare.isEmpty()) {
      return guessed(filled, any);
    }
    if (Modifier.isAbstract(named.getModifiers()) && call.rest().isEmpty() || named.isEnum()) {
      throw new UsageException(
          Text.plain(named.getName())
              + " is abstract, an interface or an enum; name a class that can be made");
    }
    List<Constructor<?>> constructors =
        Arrays.stream(named.getDeclaredConstructors())
            .filter(Constructor::trySetAccessible)
            .toList();
    boolean isTyped = bare.matches("(?s)<\\s*\\w.*");
    Constructor<?> constructor =
        call.rest().isEmpty() ? call.choose(constructors, "constructor") : null;
    if (constructor != null && !(isTyped && guessing)) {
      return new SubjectClass(
          filled,
          Argument.madeBy(constructor, filled, requireNonNull(call.literals(constructor))),
          any);
    }
    String diamond = filled.arguments().isEmpty() || bare.startsWith("<") ? "" : "<>";
    String source =
        "new " + KnownType.name(named) + diamond + bare + (bare.contains("(") ? "" : "()");
    return compiled(source, text, named, any, expressions, loader);
  }

  private static @Nullable Class<?> find(String name, ClassFiles files, ClassLoader loader)
      throws ClassNotFoundException {
    for (String prefix :
        Stream.concat(Stream.of("", "java.lang"), Expressions.IMPORTS.stream()).toList()) {
      String full = prefix.isEmpty() ? name : prefix + "." + name;
      if (files.findNested(full) != null) {
        return Class.forName(files.named(full).name.replace('/', '.'), false, loader);
      }
    }
    return null;
  }

  private static SubjectClass guessed(KnownType type, KnownType any) {
    Class<?> raw = type.raw();
    boolean needsObject =
        Arrays.stream(raw.getMethods())
                .anyMatch(
                    method ->
                        !Modifier.isStatic(method.getModifiers())
                            && method.getDeclaringClass() != Object.class)
            || Arrays.stream(raw.getDeclaredMethods())
                .anyMatch(
                    method -> (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0);
    Guesses guesses = new Guesses(any, any);
    Argument creation =
        !needsObject
            ? Argument.constant(KnownType.name(raw) + ".class", raw)
            : raw.isEnum()
                ? guesses.of(type, Pick.FIRST, 0)
                : guesses.instances(type, SIZE, -1).findFirst().orElse(null);
    if (creation == null) {
      throw new UsageException(
          "cannot guess how to make a "
              + Text.plain(raw.getName())
              + "; write an expression that does, as in 'Pool(2, Object::new)'");
    }
    return new SubjectClass(type, creation, any);
  }

  private static SubjectClass compiled(
      String expression,
      String written,
      @Nullable Class<?> home,
      KnownType any,
      Expressions expressions,
      ClassLoader loader)
      throws ClassNotFoundException {
    String source = Expressions.qualify(expression.strip(), home, new ClassFiles(loader));
    Class<?> code =
        expressions.load("var subject = " + source + "; return subject;", home, written, loader);
    // The compiler has written the expression's type down for debuggers.
    LocalVariableNode variable =
        new ClassFiles(loader)
            .named(code.getName()).methods.stream()
                .filter(method -> method.name.equals("evaluate"))
                .flatMap(method -> method.localVariables.stream())
                .filter(local -> local.name.equals("subject"))
                .findFirst()
                .orElseThrow();
    KnownType type =
        KnownType.parse(variable.signature != null ? variable.signature : variable.desc, loader);
    if (type.raw().isAnonymousClass()) {
      Class<?>[] interfaces = type.raw().getInterfaces();
      type =
          KnownType.of(
              interfaces.length > 0
                  ? type.raw().getGenericInterfaces()[0]
                  : type.raw().getGenericSuperclass(),
              Map.of(),
              any);
    }
    MethodHandle evaluate = MethodCall.evaluator(code);
    return new SubjectClass(
        type, new Argument(written, source, given -> (Object) evaluate.invokeExact(given)), any);
  }

  static boolean isJdk(Class<?> type) {
    return JdkTypes.isJdk(type);
  }

  /** Whether every object has the method. */
  static boolean isOfObject(Method method) {
    return OF_OBJECT.matcher(signature(method)).matches();
  }

  private static String signature(Method method) {
    return method.getName() + Arrays.toString(method.getParameterTypes());
  }

  /** Whether its objects share state that an object's own lock would not guard. */
  boolean sharesStatics() {
    return !isJdk(raw())
        && !creation.source().endsWith(".class")
        && Arrays.stream(raw().getDeclaredFields())
            .filter(field -> Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
            .anyMatch(
                field ->
                    !Modifier.isFinal(field.getModifiers())
                        || field.getType().getPackageName().matches("java\\.(util|text)"));
  }

  public Class<?> raw() {
    return type.raw();
  }

  /** A Java expression that makes the object. */
  public String source() {
    return creation.source();
  }

  /** Inside a run. */
  Object create() throws Throwable {
    return requireNonNull(creation.maker().make(null), "the expression gave null");
  }

  /**
   * The public methods, or if there are none those of the package. What a class inherits from the
   * JDK, such as all of {@code Thread}, is not under test.
   *
   * @param all whether to take static methods too, and all that a collection or a JDK class
   *     inherits
   */
  List<Method> methods(boolean all) {
    Class<?> raw = type.raw();
    boolean inherits =
        all
                && (isJdk(raw)
                    || Collection.class.isAssignableFrom(raw)
                    || Map.class.isAssignableFrom(raw))
            || raw.isInterface();
    List<Method> candidates = new ArrayList<>();
    for (Class<?> c = raw; c != null && (c == raw || !isJdk(c)); c = c.getSuperclass()) {
      candidates.addAll(List.of(c.getDeclaredMethods()));
    }
    Stream.of(raw.getMethods())
        .filter(method -> inherits || !isJdk(method.getDeclaringClass()))
        .sorted(Comparator.comparing(Method::toString))
        .forEach(candidates::add);
    Map<String, Method> found = new TreeMap<>();
    for (Method method : candidates) {
      boolean isStatic = Modifier.isStatic(method.getModifiers());
      boolean excluded =
          Modifier.isPrivate(method.getModifiers())
              || method.getDeclaringClass() == Object.class
              || isStatic
                  && (!all
                      || isJdk(raw)
                      || raw.isEnum()
                      || method.getDeclaringClass() != raw
                      || method.getName().equals("main"))
              || method.isSynthetic() && !(all && standsForHidden(method, candidates))
              || isOfObject(method)
              || signature(method).equals("run[]") && Runnable.class.isAssignableFrom(raw);
      boolean isPublicInJdk =
          all && isJdk(method.getDeclaringClass()) && Modifier.isPublic(method.getModifiers());
      if (!excluded && (isPublicInJdk || method.trySetAccessible())) {
        found.putIfAbsent(signature(method), method);
      }
    }
    List<Method> open =
        found.values().stream().filter(method -> Modifier.isPublic(method.getModifiers())).toList();
    boolean onlyStatic = open.stream().allMatch(method -> Modifier.isStatic(method.getModifiers()));
    return onlyStatic
        ? found.values().stream()
            .filter(
                method ->
                    open.isEmpty()
                        || open.contains(method)
                        || !Modifier.isStatic(method.getModifiers()))
            .toList()
        : open;
  }

  /** Whether a bridge is there only to make a method of a hidden superclass of the JDK public. */
  private static boolean standsForHidden(Method bridge, List<Method> methods) {
    return bridge.isBridge()
        && isJdk(bridge.getDeclaringClass())
        && methods.stream()
            .noneMatch(
                other ->
                    !other.isSynthetic()
                        && other.getName().equals(bridge.getName())
                        && other.getParameterCount() == bridge.getParameterCount());
  }
}
