package dev.serialize.internal.junit;

import dev.serialize.internal.build.SuiteOptions;
import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.TestTemplate;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.ReflectionSupport;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.MethodSource;

/** Which tests run under Serialize, and with which options. */
final class TestSelection {
  /** Names the classes to cover though they are not marked, as patterns. */
  static final String CLASSES = SuiteOptions.CLASSES;

  /** Narrows the covered tests to the one with this unique ID. */
  static final String ONLY = Searches.PREFIX + "only";

  private TestSelection() {}

  static @Nullable UniqueId only(@Nullable String property) {
    try {
      return property == null || property.isBlank() ? null : UniqueId.parse(property);
    } catch (org.junit.platform.commons.JUnitException e) {
      throw new UsageException(
          ONLY + " must be the unique ID of a test, not '" + Text.plain(property) + "'", e);
    }
  }

  /** Takes the classes around a test and its method, and that one's name. */
  static boolean covers(List<AnnotatedElement> scopes, String method, TestPatterns patterns) {
    List<String> names =
        scopes.stream()
            .flatMap(
                scope ->
                    scope instanceof Class<?> type ? Stream.of(type.getName()) : Stream.empty())
            .toList();
    return !marks(scopes).isEmpty() || patterns.includes(names, method);
  }

  /**
   * {@code @Interleaved} makes a method a test, so JUnit finds one that is also parameterized or
   * repeated twice. The twin is the one that has no parameters.
   */
  static boolean isTwin(UniqueId id, @Nullable TestSource source) {
    return id.getLastSegment().getType().equals("method")
        && id.getEngineId().filter(Launchers.JUPITER::equals).isPresent()
        && source instanceof MethodSource named
        && AnnotationSupport.isAnnotated(named.getJavaMethod(), OptionAttributes.class)
        && AnnotationSupport.isAnnotated(named.getJavaMethod(), TestTemplate.class);
  }

  static List<Annotation> marks(List<AnnotatedElement> scopes) {
    List<Annotation> marks = new ArrayList<>();
    for (AnnotatedElement scope : scopes) {
      AnnotationSupport.findAnnotation(scope, OptionAttributes.class)
          .flatMap(marker -> AnnotationSupport.findAnnotation(scope, marker.value()))
          .ifPresent(marks::add);
    }
    return marks;
  }

  static Options options(List<AnnotatedElement> scopes) {
    Options options = Options.NONE;
    for (Annotation mark : marks(scopes)) {
      Options others = Options.NONE;
      Options own = Options.NONE;
      for (Method attribute : mark.annotationType().getDeclaredMethods()) {
        Object value = ReflectionSupport.invokeMethod(attribute, mark);
        String text =
            value instanceof String[] patterns ? String.join(":", patterns) : String.valueOf(value);
        if (attribute.getName().equals("options")) {
          others = Options.parse(text);
        } else if (!text.isEmpty() && !Objects.equals(value, attribute.getDefaultValue())) {
          own = own.with(Option.named(attribute.getName()), text);
        }
      }
      options = options.overriddenBy(others).overriddenBy(own);
    }
    return options;
  }
}
