package dev.serialize.internal.bridge;

import jdk.internal.vm.annotation.DontInline;

/**
 * The inside of the JDK's objects. A method of a class that has been opened asks {@link #isOpen} as
 * it begins, and multiplies the numbers of its sites by the answer. So a method that began before
 * its class was opened in this run has no switch points, just as in a JVM where it then had no
 * hooks yet.
 */
public final class InsideHooks {
  /** The agent's side. */
  public interface Handler {

    /** A turn of a loop in which the JDK waits for another thread. */
    void spin(int site);
  }

  @SuppressWarnings("NullAway.Init")
  public static Handler handler;

  /** By the number of a class with its nested classes: 1 if this run has opened it. */
  @SuppressWarnings(
      "MutablePublicArray") // The agent writes it, and final lets the JIT drop the check of its
  // bounds.
  public static final byte[] opened = new byte[1 << 12];

  /** Whether this run follows what the JDK does to the objects that the program uses. */
  public static boolean tracking;

  /** Above 0 while the running thread is in a method that must not be opened. */
  public static int closed;

  private InsideHooks() {}

  public static int isOpen(int nest) {
    return opened[nest] != 0 && Gate.controlled() ? 1 : 0;
  }

  public static void beginClosed() {
    if (Gate.controlled()) {
      closed++;
    }
  }

  public static void endClosed() {
    if (Gate.controlled()) {
      closed--;
    }
  }

  public static void spin(int site) {
    if (site != 0) {
      atSpin(site);
    }
  }

  @DontInline
  private static void atSpin(int site) {
    if (Gate.enter()) {
      try {
        handler.spin(site);
      } finally {
        Gate.leave();
      }
    }
  }
}
