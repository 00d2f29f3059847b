package dev.serialize.internal.subject;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.embed.Fields;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.tree.MethodInsnNode;

/** Fills a guessed argument through its setters and fields, as in {@code new Item{count=1}}. */
final class Setters {
  /** Arguments that lie deeper in another stay bare. */
  private static final int MAX_DEPTH = 2;

  private static final Pattern PREFIX = Pattern.compile("^(set|with|add)(?=\\p{Lu})");

  /** A method or a field, and the value that it is given. */
  private record Setting(Member member, Argument value) {
    String label() {
      String name = PREFIX.matcher(member.getName()).replaceFirst("");
      return Character.toLowerCase(name.charAt(0)) + name.substring(1) + "=" + value.label();
    }

    /** Whether the method may leave its object as it is, and return a changed copy. */
    boolean makesCopy() {
      return member instanceof Method method
          && method.getReturnType() == method.getDeclaringClass()
          && !method.getName().startsWith("set");
    }

    String source(String variable) {
      String target = variable + "." + member.getName();
      if (!(member instanceof Method method)) {
        return target + " = " + value.source() + "; ";
      }
      String call = (makesCopy() ? variable + " = " : "") + target + "(" + value.source() + "); ";
      boolean mayRefuse =
          new ClassFiles(method.getDeclaringClass().getClassLoader())
              .code(method).stream().anyMatch(MethodInsnNode.class::isInstance);
      return mayRefuse ? "try { " + call + "} catch (Exception refused) {} " : call;
    }

    /** A setter that refuses its guess is passed over, so that the others still count. */
    Object applyTo(Object object) throws Throwable {
      try {
        if (member instanceof Field field) {
          field.set(object, value.maker().make(null));
          return object;
        }
        Object result = Argument.invoke((Method) member, object, value.maker().make(null));
        return makesCopy() && result != null ? result : object;
      } catch (Exception refused) {

        return object;
      }
    }
  }

  private Setters() {}

  /** Returns the bare argument if the pick asks for that, or if nothing can be set. */
  static Argument fill(Argument bare, KnownType type, Guesses guesses, Pick pick, int depth) {
    List<Setting> settings;
    try {
      boolean isFilled = pick.filling() != Pick.Filling.NONE && depth <= MAX_DEPTH;
      settings = isFilled ? settings(type, guesses, pick, depth) : List.of();
    } catch (LinkageError | TypeNotPresentException missingClass) {
      return bare;
    }
    if (settings.isEmpty()) {
      return bare;
    }
    // A switch is the only expression that can hold statements.
    String variable = "made" + depth;
    String start = "switch (0) { default -> { var " + variable + " = " + bare.source() + "; ";
    return new Argument(
        settings.stream()
            .map(Setting::label)
            .collect(Collectors.joining(", ", bare.label() + "{", "}")),
        settings.stream()
            .map(setting -> setting.source(variable))
            .collect(Collectors.joining("", start, "yield " + variable + "; } }")),
        given -> {
          Object object = bare.maker().make(null);
          for (Setting setting : settings) {
            object = object == null ? null : setting.applyTo(object);
          }
          return object;
        });
  }

  private static List<Setting> settings(KnownType type, Guesses guesses, Pick pick, int depth) {
    Map<java.lang.reflect.Type, KnownType> bindings = type.bindings(guesses.standIn);
    Pick other = (pick.variant() == 0 ? Pick.SECOND : Pick.FIRST).with(pick.filling());
    Map<Class<?>, Integer> counts = new HashMap<>();
    List<Setting> settings = new ArrayList<>();
    for (Member member : members(type.raw())) {
      KnownType wanted =
          KnownType.of(
              member instanceof Field field
                  ? field.getGenericType()
                  : ((Method) member).getGenericParameterTypes()[0],
              bindings,
              guesses.standIn);
      boolean isSecond = counts.merge(wanted.raw(), 1, Integer::sum) % 2 == 0;
      Pick own = isSecond && pick.filling() == Pick.Filling.ALTERNATING ? other : pick;
      Argument value = wanted.raw() == type.raw() ? null : guesses.of(wanted, own, depth + 1);
      if (value != null && ((AccessibleObject) member).trySetAccessible()) {
        settings.add(new Setting(member, value));
      }
    }
    return settings;
  }

  /** The public setters and fields, or else those of the package. Labels rely on their order. */
  private static List<Member> members(Class<?> type) {
    Set<String> fields = Fields.of(type).stream().map(Field::getName).collect(Collectors.toSet());
    Stream<Method> setters =
        Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
            .filter(method -> method.getParameterCount() == 1)
            .filter(
                method ->
                    PREFIX.matcher(method.getName()).find() || fields.contains(method.getName()));
    List<Member> all =
        Stream.<Member>concat(
                setters,
                Fields.of(type).stream().filter(field -> !Modifier.isFinal(field.getModifiers())))
            .filter(member -> (member.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0)
            .filter(
                member -> !member.isSynthetic() && !SubjectClass.isJdk(member.getDeclaringClass()))
            .distinct()
            .sorted(Comparator.comparing(Member::getName).thenComparing(Member::toString))
            .toList();
    List<Member> open =
        all.stream().filter(member -> Modifier.isPublic(member.getModifiers())).toList();
    return open.isEmpty() ? all : open;
  }
}
