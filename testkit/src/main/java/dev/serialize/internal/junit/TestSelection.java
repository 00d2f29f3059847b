package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.rewrite.Scope;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.ReflectionSupport;

/** Which tests run under Serialize, and with which options. */
final class TestSelection {
  /** Names the classes to cover though they are not marked, as patterns. */
  private static final String CLASSES = Searches.PREFIX + "classes";

  private TestSelection() {}

  static boolean covers(ExtensionContext context) {
    List<String> patterns =
        context
            .getConfigurationParameter(CLASSES)
            .map(text -> List.of(text.split("[,:]", 0)))
            .orElse(List.of());
    Class<?> type = context.getRequiredTestClass();
    return !marks(context).isEmpty()
        || Scope.matchesAny(type.getName(), patterns)
        || Scope.matchesAny(
            type.getName().substring(type.getName().lastIndexOf('.') + 1), patterns);
  }

  /** Whether the method is marked, and also a parameterized or repeated test. */
  static boolean isTemplate(Method method) {
    return AnnotationSupport.isAnnotated(method, OptionAttributes.class)
        && AnnotationSupport.isAnnotated(method, TestTemplate.class);
  }

  /** From the outermost class to the method. */
  private static List<Annotation> marks(ExtensionContext context) {
    List<Annotation> marks = new ArrayList<>();
    for (ExtensionContext scope = context; scope != null; scope = scope.getParent().orElse(null)) {
      Optional<AnnotatedElement> element = scope.getElement();
      AnnotationSupport.findAnnotation(element, OptionAttributes.class)
          .flatMap(marker -> AnnotationSupport.findAnnotation(element, marker.value()))
          .ifPresent(mark -> marks.add(0, mark));
    }
    return marks;
  }

  static Options options(ExtensionContext context) {
    Options options = Options.NONE;
    for (Annotation mark : marks(context)) {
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
