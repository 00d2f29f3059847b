package dev.serialize.internal.junit;

import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.model.RunOver;
import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.runtime.Run;
import dev.serialize.internal.text.UsageException;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.Extension;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;
import org.opentest4j.TestAbortedException;

/**
 * A Jupiter test that no extension or setting touches. All that its engine would do is to call its
 * methods in order, so a run does that itself, many times faster.
 */
final class PlainTest implements TestSubject {
  static final String WORD = "call";
  static final String LIFECYCLE = "junit.jupiter.testinstance.lifecycle.default";
  static final String TIMEOUT = "junit.jupiter.execution.timeout.";

  /** JUnit's annotations that change nothing in how a single test is executed. */
  private static final Pattern INERT =
      Pattern.compile(
          "org\\.junit\\.jupiter\\.api\\.(Test|(Before|After)(Each|All)|Nested|Tags?|Order|Test(Method|Class)Order|DisplayName\\w*|parallel\\.\\w+)"
              + "|org\\.junit\\.platform\\.commons\\.annotation\\.Testable|(java|kotlin|org\\.apiguardian)\\..*");

  /** The set-up and clean-up methods of one class. */
  private record Level(List<Method> before, List<Method> after) {}

  private final List<Class<?>> classes;
  private final Method method;
  private final List<Level> perClass = new ArrayList<>();
  private final List<Level> perTest = new ArrayList<>();

  private PlainTest(List<Class<?>> classes, Method method) {
    this.classes = classes;
    this.method = method;
    for (Class<?> type : classes) {
      perClass.add(level(type, BeforeAll.class, AfterAll.class));
      perTest.add(level(type, BeforeEach.class, AfterEach.class));
    }
  }

  private static Level level(
      Class<?> type, Class<? extends Annotation> before, Class<? extends Annotation> after) {
    return new Level(
        AnnotationSupport.findAnnotatedMethods(type, before, HierarchyTraversalMode.TOP_DOWN),
        AnnotationSupport.findAnnotatedMethods(type, after, HierarchyTraversalMode.BOTTOM_UP));
  }

  /** Null if the test needs its engine. */
  static @Nullable PlainTest of(TestCase test) {
    if (test.method == null
        || !test.id.getLastSegment().getType().equals("method")
        || isConfigured(test.parameters)) {
      return null;
    }
    PlainTest plain = new PlainTest(test.classes, test.method);
    return plain.isPlain() ? plain : null;
  }

  /** After {@link #WORD}: its classes from the outermost on, and its method. */
  @Override
  public List<String> words() {
    List<String> words = new ArrayList<>(List.of(WORD));
    classes.forEach(type -> words.add(type.getName()));
    words.add(method.getName());
    return words;
  }

  static PlainTest parse(List<String> words, ClassLoader loader)
      throws ReflectiveOperationException {
    List<Class<?>> classes = new ArrayList<>();
    for (String name : words.subList(1, words.size() - 1)) {
      classes.add(Class.forName(name, false, loader));
    }
    String name = words.get(words.size() - 1);
    return new PlainTest(
        classes,
        ReflectionSupport.findMethod(classes.get(classes.size() - 1), name)
            .orElseThrow(() -> new NoSuchMethodException(name)));
  }

  private static boolean isConfigured(Map<String, String> parameters) {
    return parameters.keySet().stream()
            .anyMatch(key -> key.startsWith(TIMEOUT) || key.equals(LIFECYCLE))
        || Boolean.parseBoolean(parameters.getOrDefault(Launchers.AUTODETECTION, "").strip())
            && ServiceLoader.load(Extension.class).stream()
                .anyMatch(found -> found.type() != InterleavedExtension.class);
  }

  private boolean isPlain() {
    boolean plain = isPlain(method, false);
    for (int i = 0; i < classes.size(); i++) {
      Constructor<?>[] constructors = classes.get(i).getDeclaredConstructors();
      plain &=
          constructors.length == 1
              && constructors[0].getParameterCount() == Math.min(i, 1)
              && isInert(constructors[0], new HashSet<>())
              && isPlain(classes.get(i))
              && isPlain(perClass.get(i), true)
              && isPlain(perTest.get(i), false);
    }
    return plain;
  }

  private static boolean isPlain(Level level, boolean isStatic) {
    return Stream.concat(level.before.stream(), level.after.stream())
        .allMatch(method -> isPlain(method, isStatic));
  }

  private static boolean isPlain(Method method, boolean isStatic) {
    return method.getParameterCount() == 0
        && method.getReturnType() == void.class
        && Modifier.isStatic(method.getModifiers()) == isStatic
        && isInert(method, new HashSet<>());
  }

  private static boolean isPlain(@Nullable Class<?> type) {
    return type == null
        || isInert(type, new HashSet<>())
            && Arrays.stream(type.getDeclaredFields())
                .allMatch(field -> isInert(field, new HashSet<>()))
            && Arrays.stream(type.getInterfaces()).allMatch(PlainTest::isPlain)
            && isPlain(type.getSuperclass());
  }

  /** Whether none of its annotations, however indirectly, says anything to the engine. */
  private static boolean isInert(AnnotatedElement element, Set<Class<?>> seen) {
    return Arrays.stream(element.getDeclaredAnnotations())
        .allMatch(mark -> isInertType(mark.annotationType(), seen));
  }

  private static boolean isInertType(Class<?> mark, Set<Class<?>> seen) {
    if (!seen.add(mark)
        || mark.getName().startsWith("dev.serialize.")
        || INERT.matcher(mark.getName()).matches()) {
      return true;
    }
    // A repeated annotation stands inside a container.
    return !mark.getName().startsWith("org.junit.")
        && isInert(mark, seen)
        && Arrays.stream(mark.getDeclaredMethods())
            .map(attribute -> attribute.getReturnType().getComponentType())
            .allMatch(item -> item == null || !item.isAnnotation() || isInertType(item, seen));
  }

  /** A call, given the run's test instances so far. */
  private interface Step {
    void take(Object[] instances) throws Throwable;
  }

  @Override
  public Program in(ClassLoader loader) {
    try {
      int innermost = classes.size() - 1;
      List<Step> before = new ArrayList<>();
      List<Step> after = new ArrayList<>();
      List<Step> body = new ArrayList<>();
      for (int i = 0; i <= innermost; i++) {
        body.add(construction(i, loader));
        before.addAll(calls(perTest.get(i).before, i, loader));
        after.addAll(0, calls(perTest.get(i).after, i, loader));
      }
      before.addAll(calls(List.of(method), innermost, loader));
      body.add(instances -> take(before, after, instances));
      Step step = instances -> take(body, List.of(), instances);
      for (int i = innermost; i >= 0; i--) {
        List<Step> first = calls(perClass.get(i).before, i, loader);
        List<Step> last = calls(perClass.get(i).after, i, loader);
        first.add(step);
        if (!last.isEmpty()) {
          // As the engine does after each test.
          last.add(0, instances -> Thread.interrupted());
        }
        step = instances -> take(first, last, instances);
      }
      Step whole = step;
      return () -> whole.take(new Object[classes.size()]);
    } catch (ReflectiveOperationException e) {
      throw new UsageException("cannot find the test again among the rewritten classes: " + e, e);
    }
  }

  /** Takes steps until one throws, and then every clean-up. A failure outranks an assumption. */
  private static void take(List<Step> steps, List<Step> cleanUps, Object[] instances)
      throws Throwable {
    Throwable thrown = null;
    for (int i = 0; i < steps.size() && thrown == null; i++) {
      thrown = attempt(steps.get(i), instances);
    }
    for (Step cleanUp : cleanUps) {
      Throwable later = attempt(cleanUp, instances);
      if (later != null && (thrown == null || thrown instanceof TestAbortedException)) {
        thrown = later;
      } else if (later != null && thrown != null && later != thrown) {
        thrown.addSuppressed(later);
      }
    }
    if (thrown != null) {
      throw thrown;
    }
  }

  private static @Nullable Throwable attempt(Step step, Object[] instances) {
    try {
      step.take(instances);
      return null;
    } catch (RunOver over) {
      throw over;
    } catch (TestAbortedException assumption) {
      return assumption;
    } catch (Throwable thrown) {
      if (EngineTest.isAssumption(thrown)) {
        return new TestAbortedException(thrown.getMessage(), thrown);
      }
      // What the clean-up runs into, such as a join that never ends, must not hide this.
      Run.blame(thrown);
      return thrown;
    }
  }

  private Step construction(int level, ClassLoader loader) throws ReflectiveOperationException {
    Constructor<?> constructor =
        Class.forName(classes.get(level).getName(), false, loader).getDeclaredConstructors()[0];
    MethodHandle handle = withOneArgument(JdkAccess.lookup().unreflectConstructor(constructor));
    return instances ->
        instances[level] = (Object) handle.invokeExact(instances[Math.max(0, level - 1)]);
  }

  private static List<Step> calls(List<Method> methods, int level, ClassLoader loader)
      throws ReflectiveOperationException {
    List<Step> steps = new ArrayList<>();
    for (Method original : methods) {
      Class<?> owner = Class.forName(original.getDeclaringClass().getName(), false, loader);
      MethodHandle handle =
          withOneArgument(
              JdkAccess.lookup().unreflect(owner.getDeclaredMethod(original.getName())));
      steps.add(
          instances -> {
            Object unused = (Object) handle.invokeExact(instances[level]);
          });
    }
    return steps;
  }

  private static MethodHandle withOneArgument(MethodHandle handle) {
    MethodHandle generic = handle.asType(handle.type().generic());
    return handle.type().parameterCount() == 1
        ? generic
        : MethodHandles.dropArguments(generic, 0, Object.class);
  }
}
