package dev.serialize.internal.bridge;

import jdk.internal.vm.annotation.DontInline;

/**
 * Makes a stack overflow strike before the agent changes the model, and not halfway through.
 *
 * <p>{@code BridgeInstaller} gives these methods thousands of local variables. The JVM checks on
 * entry that such a frame would fit, even in compiled code that has no use for it, which takes a
 * few nanoseconds.
 */
@SuppressWarnings("ThreadPriorityCheck")
public final class StackRoom {
  /**
   * Never set. The call that it guards is a place at which the JIT must be able to rebuild the
   * frame. An intrinsic would not do, since C1 makes no call of that.
   */
  static boolean never;

  private StackRoom() {}

  /** Comes before an operation. */
  @DontInline
  public static void forOperation() {
    if (never) {
      Thread.yield();
    }
  }

  /**
   * Opens a method that has a handler, so that the hooks in that find room, and its locks are
   * released.
   */
  @DontInline
  public static void forHandlers() {
    if (never) {
      Thread.yield();
    }
  }
}
