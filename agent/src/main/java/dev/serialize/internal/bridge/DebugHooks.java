package dev.serialize.internal.bridge;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Under a debugger these stand in for two fields, so that its method calls are no part of a run.
 */
public final class DebugHooks {
  /** Whether the holder is in a method that the debugger has called. */
  @SuppressWarnings("NullAway.Init")
  public static BooleanSupplier isInCall;

  private DebugHooks() {}

  /** Reads {@link Gate#holder}. */
  public static @Nullable Thread holder() {
    Thread holder = Gate.holder;
    return holder == Thread.currentThread() && isInCall.getAsBoolean() ? null : holder;
  }

  /** Writes {@link LoopHooks#changed}. */
  public static void changed(boolean value) {
    if (Gate.holder != Thread.currentThread() || !isInCall.getAsBoolean()) {
      LoopHooks.changed = value;
    }
  }
}
