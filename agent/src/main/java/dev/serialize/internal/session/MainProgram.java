package dev.serialize.internal.session;

import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.runtime.Program;
import dev.serialize.internal.text.UsageException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A main method, of any form that the JVM's launcher accepts. */
record MainProgram(String className, List<String> arguments) implements Subject {
  MainProgram(String className, String[] arguments) {
    this(className, Arrays.asList(arguments));
  }

  private record Call(
      Class<?> type, @Nullable MethodHandle constructor, MethodHandle main, List<String> arguments)
      implements Program {
    @Override
    public void run() throws Throwable {
      InitHooks.touch(type);
      String[] copy = arguments.toArray(new String[0]);
      boolean takesArguments = main.type().lastParameterType() == String[].class;
      if (constructor != null) {
        Object instance = constructor.invoke();
        main.invokeWithArguments(
            takesArguments ? new Object[] {instance, copy} : new Object[] {instance});
      } else if (takesArguments) {
        main.invokeExact(copy);
      } else {
        main.invokeExact();
      }
    }
  }

  @Override
  public Program in(ClassLoader loader) {
    MethodHandles.Lookup lookup = JdkAccess.lookup();
    try {
      Class<?> type = Class.forName(className, false, loader);
      for (MethodType signature :
          List.of(
              MethodType.methodType(void.class, String[].class),
              MethodType.methodType(void.class))) {
        try {
          return new Call(
              type, null, lookup.findStatic(type, "main", signature).asFixedArity(), arguments);
        } catch (IllegalAccessException notStatic) {
          MethodHandle constructor =
              lookup.findConstructor(type, MethodType.methodType(void.class));
          return new Call(
              type,
              constructor,
              lookup.findVirtual(type, "main", signature).asFixedArity(),
              arguments);
        } catch (NoSuchMethodException e) {
          // The other form, then.
        }
      }
      throw new UsageException("class " + className + " has no main method");
    } catch (ReflectiveOperationException e) {
      throw new UsageException("cannot call the main method of " + className + ": " + e, e);
    }
  }
}
