package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.LoaderHooks;
import dev.serialize.internal.bridge.MonitorHooks;
import org.jspecify.annotations.Nullable;

/**
 * Class loading, from the bridge to the model. A call of {@code loadClass} by the program is code
 * like any other. One by the JVM is a single step: it comes from native code, where no fiber can be
 * suspended, and at a moment that the JVM's linking decides.
 */
final class LoaderHandler implements LoaderHooks.Handler {
  /** How a call of {@code loadClass} has begun. */
  enum Load {
    ASKED,
    ATOMIC,
    LOCKED
  }

  @Override
  public void begin(@Nullable Object monitor, boolean isAsked) {
    ProgramThread thread = Run.current.running;
    if (monitor != null) {
      MonitorHooks.handler.enterJdk(monitor, 0);
    }
    thread.loads.add(isAsked ? Load.ASKED : monitor == null ? Load.ATOMIC : Load.LOCKED);
    thread.task.atomic += isAsked ? 0 : 1;
  }

  @Override
  public void end() {
    ProgramThread thread = Run.current.running;
    Load load = thread.loads.isEmpty() ? Load.ASKED : thread.loads.remove(thread.loads.size() - 1);
    thread.task.atomic -= load == Load.ASKED ? 0 : 1;
    if (load == Load.LOCKED) {
      MonitorHooks.handler.exitJdk();
    }
  }
}
