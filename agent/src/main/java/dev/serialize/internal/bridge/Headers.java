package dev.serialize.internal.bridge;

/**
 * Reads and writes the identity hash in an object's header. A hash that is there before the JVM is
 * asked for one is the hash that all code sees, rewritten or not.
 */
public final class Headers {
  /** What {@link #peek} answers while the header is elsewhere, because the object is locked. */
  public static final int DISPLACED = -1;

  private static final long MASK = 0x7fffffffL;

  /** The lowest bit of the hash; -1 if the header has an unknown layout. */
  public static final int SHIFT = findShift();

  private static final boolean LOCK_KEEPS_HEADER = lockKeepsHeader();

  private Headers() {}

  /** The identity hash, 0 if the object has none yet, or {@link #DISPLACED}. */
  public static int peek(Object object) {
    long mark = Internals.UNSAFE.getLong(object, 0L);
    return isInPlace(mark) ? (int) (mark >>> SHIFT & MASK) : DISPLACED;
  }

  /** Replaces one hash by another, where 0 stands for none. */
  public static boolean replace(Object object, int expected, int hash) {
    long mark = Internals.UNSAFE.getLong(object, 0L);
    return isInPlace(mark)
        && (mark >>> SHIFT & MASK) == expected
        && Internals.UNSAFE.compareAndSetLong(
            object, 0L, mark, mark & ~(MASK << SHIFT) | (long) hash << SHIFT);
  }

  /** Makes a valid identity hash of any bits. */
  public static int hashOf(long bits) {
    return Math.max(1, (int) (bits * 0x9e3779b97f4a7c15L >>> 33));
  }

  private static boolean isInPlace(long mark) {
    return SHIFT >= 0 && ((mark & 7) == 1 || LOCK_KEEPS_HEADER && (mark & 7) == 0);
  }

  private static int findShift() {
    Object probe = new Object();
    int hash = System.identityHashCode(probe);
    long mark = Internals.UNSAFE.getLong(probe, 0L);
    for (int shift = 7; shift <= 33; shift++) {
      if ((mark >>> shift & MASK) == hash) {
        return shift;
      }
    }
    return -1;
  }

  private static boolean lockKeepsHeader() {
    Object probe = new Object();
    int hash = System.identityHashCode(probe);
    synchronized (probe) {
      return SHIFT >= 0 && (Internals.UNSAFE.getLong(probe, 0L) >>> SHIFT & MASK) == hash;
    }
  }
}
