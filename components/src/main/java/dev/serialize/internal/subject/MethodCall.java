package dev.serialize.internal.subject;

import dev.serialize.internal.bridge.InitHooks;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call of a method with arguments that the user has given or that are guessed.
 *
 * @param source as Java, on the variable {@code it}, with {@code result} for an earlier result
 * @param handle takes the object and an array of the arguments
 */
public record MethodCall(
    String label, String source, Method method, List<Argument> arguments, MethodHandle handle)
    implements Operations.Call<Object> {
  /** Begins the label of a call on the second object of a pair. */
  static final String ON_OTHER = "other.";

  static final String RESULT = "result";

  /** Two objects of the class, for methods that take one as their argument. */
  public record Pair(Object first, Object second) {}

  /** Unlike reflection, a handle leaves no frames in the user's stack traces. */
  static MethodHandle handleOf(Method method) {
    try {
      method.trySetAccessible();
      MethodHandle direct = MethodHandles.lookup().unreflect(method).asFixedArity();
      return spread(
          Modifier.isStatic(method.getModifiers())
              ? MethodHandles.dropArguments(direct, 0, Object.class)
              : direct);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  static MethodHandle spread(MethodHandle direct) {
    return direct
        .asType(direct.type().generic())
        .asSpreader(Object[].class, direct.type().parameterCount() - 1);
  }

  /** The method of a class from {@link Expressions}. */
  static MethodHandle evaluator(Class<?> code) {
    try {
      return MethodHandles.lookup().unreflect(code.getMethod("evaluate", Object.class));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public @Nullable Object on(Object object, @Nullable Object earlier) throws Throwable {
    Object receiver = object;
    Object given = earlier;
    if (object instanceof Pair pair) {
      boolean swapped = label.startsWith(ON_OTHER);
      receiver = swapped ? pair.second : pair.first;
      given = needsEarlier() ? earlier : swapped ? pair.first : pair.second;
    }
    if (Modifier.isStatic(method.getModifiers())) {
      InitHooks.touch(method.getDeclaringClass());
    }
    return (Object) handle.invokeExact(receiver, Argument.make(arguments, given));
  }

  @Override
  public boolean needsEarlier() {
    return arguments.size() == 1 && arguments.get(0).label().equals(RESULT);
  }

  @Override
  public boolean hasResult() {
    return method.getReturnType() != void.class;
  }
}
