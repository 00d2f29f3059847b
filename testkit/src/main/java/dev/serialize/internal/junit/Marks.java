package dev.serialize.internal.junit;

import dev.serialize.internal.embed.Searches;
import dev.serialize.internal.options.Option;
import dev.serialize.internal.options.Options;
import dev.serialize.internal.rewrite.Scope;
import dev.serialize.junit.Interleaved;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Which tests run under Serialize, and with which options. */
final class Marks {
  /** Names the classes to cover though they are not marked, as patterns. */
  private static final String CLASSES = Searches.PREFIX + "classes";

  private Marks() {}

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
    return AnnotationSupport.isAnnotated(method, Interleaved.class)
        && AnnotationSupport.isAnnotated(method, TestTemplate.class);
  }

  /** From the outermost class to the method. */
  private static List<Interleaved> marks(ExtensionContext context) {
    List<Interleaved> marks = new ArrayList<>();
    for (ExtensionContext scope = context; scope != null; scope = scope.getParent().orElse(null)) {
      Optional<AnnotatedElement> element = scope.getElement();
      AnnotationSupport.findAnnotation(element, Interleaved.class)
          .ifPresent(mark -> marks.add(0, mark));
    }
    return marks;
  }

  static Options options(ExtensionContext context) {
    Options options = Options.NONE;
    for (Interleaved mark : marks(context)) {
      Map<Option, Object> values = new EnumMap<>(Option.class);
      values.put(Option.RUNS, mark.runs() == 0 ? "" : mark.runs());
      values.put(Option.TIME, mark.time());
      values.put(Option.SEED, mark.seed() == Long.MIN_VALUE ? "" : mark.seed());
      values.put(Option.STRATEGY, mark.strategy());
      values.put(Option.POINTS, mark.points());
      values.put(Option.STALL, mark.stall());
      values.put(Option.SPURIOUS, mark.spurious() ? "true" : "");
      values.put(Option.RACES, mark.races());
      values.put(Option.CPUS, mark.cpus() == 0 ? "" : mark.cpus());
      values.put(Option.INCLUDE, String.join(":", mark.include()));
      values.put(Option.EXCLUDE, String.join(":", mark.exclude()));
      values.put(Option.REPLAY, mark.replay());
      values.put(Option.TRACE, mark.trace());
      values.put(Option.JSON, mark.json());
      options = options.overriddenBy(Options.parse(mark.options()));
      for (Map.Entry<Option, Object> value : values.entrySet()) {
        options =
            value.getValue().toString().isEmpty()
                ? options
                : options.with(value.getKey(), value.getValue());
      }
    }
    return options;
  }
}
