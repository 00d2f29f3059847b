package dev.serialize.internal.script;

import dev.serialize.api.Ticks;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.text.UsageException;
import dev.serialize.internal.ticks.SequenceLog;
import dev.serialize.internal.ticks.Timeline;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;

/** Plays one sequence of a compiled script. A schedule file has this class as its command. */
public final class SequenceMain {
  private SequenceMain() {}

  /** Takes the script's class, its file name and the number of the sequence. */
  public static void main(String[] arguments) throws ReflectiveOperationException {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    Ticks.Sequence sequence;
    try {
      sequence = sequence(loader, List.of(arguments));
    } catch (ClassNotFoundException | NoSuchMethodException | IndexOutOfBoundsException e) {
      throw new UsageException(
          "the class path has no compiled script with the sequence '"
              + String.join(" ", arguments)
              + "'",
          e);
    }
    Timeline.play(sequence, new SequenceLog());
  }

  static Ticks.Sequence sequence(ClassLoader loader, List<String> arguments)
      throws ReflectiveOperationException {
    Class<?> type = Class.forName(arguments.get(0), false, loader);
    MethodHandle method =
        MethodHandles.lookup()
            .unreflect(type.getMethod("sequence" + arguments.get(2), Timeline.class));
    return ticks -> {
      ((Timeline) ticks).script(arguments.get(1));
      InitHooks.touch(type);
      method.invokeExact((Timeline) ticks);
    };
  }
}
