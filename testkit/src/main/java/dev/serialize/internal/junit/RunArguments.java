package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.text.UsageException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Gives each run its own arguments for one method or constructor. */
final class RunArguments {
  private static final Pattern INVOCATION =
      Pattern.compile("\\[test-template-invocation:#(\\d+)]$");

  private final List<@Nullable Copy> copies = new ArrayList<>();

  /** The method of {@code @MethodSource} that makes the arguments which cannot be copied. */
  private @Nullable Method factory;

  private int invocation;

  RunArguments(List<?> originals) {
    originals.forEach(original -> copies.add(new Copy(original)));
  }

  /** For a test method, whose arguments may be lambdas that only their source can make again. */
  RunArguments(List<?> originals, Method test, ExtensionContext context) {
    for (Object original : originals) {
      try {
        copies.add(new Copy(original));
      } catch (UsageException e) {
        factory = factoryOf(test, context.getRequiredTestClass()).orElseThrow(() -> e);
        invocation = invocationOf(context);
        copies.add(null);
      }
    }
  }

  /** Which of a template's invocations this is, from 1; 0 for a plain test. */
  static int invocationOf(ExtensionContext context) {
    Matcher number = INVOCATION.matcher(context.getUniqueId());
    return number.find() ? Integer.parseInt(number.group(1)) : 0;
  }

  /** By reflection, since the module for parameterized tests need not be there. */
  private static Optional<Method> factoryOf(Method test, Class<?> type) {
    List<java.lang.annotation.Annotation> sources =
        Arrays.stream(test.getAnnotations())
            .filter(
                mark ->
                    mark.annotationType()
                        .getName()
                        .startsWith("org.junit.jupiter.params.provider."))
            .toList();
    try {
      if (sources.size() != 1
          || !sources.get(0).annotationType().getSimpleName().equals("MethodSource")) {
        return Optional.empty();
      }
      String[] names =
          (String[]) sources.get(0).annotationType().getMethod("value").invoke(sources.get(0));
      String name = names.length == 0 || names[0].isEmpty() ? test.getName() : names[0];
      int hash = name.indexOf('#');
      Class<?> owner =
          hash < 0 ? type : Class.forName(name.substring(0, hash), false, type.getClassLoader());
      Optional<Method> factory =
          org.junit.platform.commons.support.ReflectionSupport.findMethod(
              owner, name.substring(hash + 1).replace("()", ""));
      return factory.filter(
          method -> names.length <= 1 && Modifier.isStatic(method.getModifiers()));
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }

  /** Called inside a run. */
  @Nullable Object[] in(ClassLoader loader) throws Throwable {
    @Nullable Object[] values = new Object[copies.size()];
    Object[] made =
        factory == null ? new Object[0] : row(Lifecycle.mirror(factory, loader).invoke());
    for (int i = 0; i < values.length; i++) {
      Copy copy = copies.get(i);
      values[i] =
          copy != null
              ? copy.in(loader)
              : made[i] instanceof Named<?> named ? named.getPayload() : made[i];
    }
    return values;
  }

  private Object[] row(Object source) throws ReflectiveOperationException {
    Iterator<?> rows =
        source instanceof Stream<?> stream
            ? stream.iterator()
            : source instanceof Iterable<?> items
                ? items.iterator()
                : source instanceof Object[] array
                    ? Arrays.asList(array).iterator()
                    : (Iterator<?>) source;
    for (int i = 1; i < invocation; i++) {
      rows.next();
    }
    Object row = rows.next();
    Class<?> tuple =
        Class.forName(
            "org.junit.jupiter.params.provider.Arguments", false, Named.class.getClassLoader());
    return tuple.isInstance(row)
        ? (Object[]) tuple.getMethod("get").invoke(row)
        : row instanceof Object[] array ? array : new Object[] {row};
  }
}
