package dev.serialize.internal.bridge;

import org.jspecify.annotations.Nullable;

/** Tells what Kotlin's coroutines do. These hooks are no operations, and change no schedule. */
public final class CoroutineHooks {
  /** The agent's side. */
  public interface Handler {
    void created(Object completion);

    Object call(@Nullable Object receiver, @Nullable Object continuation, int site);

    void resume(Object frame, @Nullable Object result);

    void returned(Object begun, @Nullable Object result);

    void left(@Nullable Object result);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  private CoroutineHooks() {}

  /** A block of suspending code has been made, which will give its result to this object. */
  public static void created(Object completion) {
    if (Gate.enter()) {
      try {
        handler.created(completion);
      } finally {
        Gate.leave();
      }
    }
  }

  /**
   * Before a call that may suspend or that enters the library. The result is for {@link #returned}.
   */
  public static @Nullable Object call(
      @Nullable Object receiver, @Nullable Object continuation, int site) {
    if (!Gate.enter()) {
      return null;
    }
    try {
      return handler.call(receiver, continuation, site);
    } finally {
      Gate.leave();
    }
  }

  public static void returned(@Nullable Object begun, @Nullable Object result) {
    if (begun != null && Gate.enter()) {
      try {
        handler.returned(begun, result);
      } finally {
        Gate.leave();
      }
    }
  }

  /** A suspending function begins, or goes on with the result of its call. */
  public static void resume(Object frame, @Nullable Object result) {
    if (Gate.enter()) {
      try {
        handler.resume(frame, result);
      } finally {
        Gate.leave();
      }
    }
  }

  /** That function returns, suspends or throws. */
  public static void left(@Nullable Object result) {
    if (Gate.enter()) {
      try {
        handler.left(result);
      } finally {
        Gate.leave();
      }
    }
  }
}
