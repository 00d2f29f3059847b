package dev.serialize.internal.bridge;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** Backward jumps, so that no loop keeps the other threads from running. */
public final class LoopHooks {
  /** The agent's side. */
  public interface Handler {
    /**
     * Returns whether to call {@link #spin}. Touches only the model, so the gate stays as it is.
     */
    boolean endTurn(int site);

    void spin(int site);

    void root(Object object);

    void overrun(int site);
  }

  /** Turns of loops between two switch points. */
  public static final int TURNS = 4096;

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** Set by rewritten code after it has written anything. The agent clears it. */
  public static boolean changed;

  public static int turnsLeft;

  /** Set by rewritten code on its way into a loop that may be a busy wait. The agent clears it. */
  public static boolean entering;

  public static boolean wantsRoots;

  private LoopHooks() {}

  public static void changedIf(int nonZero) {
    changed |= nonZero != 0;
  }

  public static void changedIf(@Nullable Object nonNull) {
    changed |= nonNull != null;
  }

  /** Ends a turn of a loop that keeps state in local variables. */
  public static void turn(int site) {
    if (Thread.currentThread() == Gate.holder && --turnsLeft < 0) {
      leave(site, false);
    }
  }

  /** Comes before {@link #turnWait}, for each object that the loop has in a variable. */
  public static void root(@Nullable Object object) {
    if (wantsRoots && object != null && Gate.controlled()) {
      handler.root(object);
    }
  }

  /** Heads a loop that keeps no such state, and so may be a busy wait. */
  @DontInline
  public static void turnWait(int site) {
    if (Gate.controlled() && handler.endTurn(site)) {
      leave(site, true);
    } else {
      turn(site);
    }
  }

  @DontInline
  private static void leave(int site, boolean idle) {
    if (Gate.enter()) {
      try {
        if (idle) {
          handler.spin(site);
        } else {
          handler.overrun(site);
        }
      } finally {
        Gate.leave();
      }
    }
  }
}
