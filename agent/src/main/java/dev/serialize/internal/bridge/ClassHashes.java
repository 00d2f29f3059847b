package dev.serialize.internal.bridge;

import org.jspecify.annotations.Nullable;

/**
 * Gives each class a hash that follows from its name. The JVM makes one up for a class of the boot
 * loader as it links that, with no way to come first. It is replaced before any code has seen it.
 */
public final class ClassHashes {
  /**
   * The hashes that code may have seen, in an open-addressed table that is at most a quarter full
   * at first. Null as long as none may be replaced.
   */
  private static volatile int @Nullable [] spared;

  private ClassHashes() {}

  /** From now on hashes are replaced, other than those that these classes have. */
  public static void spare(Class<?>[] loaded) {
    int[] table = new int[8 * Integer.highestOneBit(loaded.length)];
    for (Class<?> type : loaded) {
      fix(type);
      int hash = System.identityHashCode(type);
      table[slotOf(hash, table)] = hash;
    }
    spared = table;
  }

  /** Comes before anything is hashed that may be a class. */
  public static void fix(@Nullable Object object) {
    // Hidden classes have no lasting name.
    if (object instanceof Class<?> type && !type.isHidden()) {
      int wanted = Headers.hashOf(type.getName().hashCode() + 1L);
      int found = Headers.peek(type);
      if (found == Headers.DISPLACED) {
        spareLocked(System.identityHashCode(type));
      } else if (found == 0 || found != wanted && !type.isPrimitive() && !isSpared(found)) {
        Headers.replace(type, found, wanted);
      }
    }
  }

  private static boolean isSpared(int hash) {
    int[] table = spared;
    return table == null || table[slotOf(hash, table)] == hash;
  }

  /** The header of a class that is locked is out of reach, so its hash is about to be seen. */
  private static synchronized void spareLocked(int hash) {
    int[] table = spared;
    if (table != null) {
      table[slotOf(hash, table)] = hash;
    }
  }

  /** The slot that has the hash, or else a free one. In a full table, that of another hash. */
  private static int slotOf(int hash, int[] table) {
    int slot = hash & table.length - 1;
    for (int tries = 0; table[slot] != 0 && table[slot] != hash && tries < table.length; tries++) {
      slot = slot + 1 & table.length - 1;
    }
    return slot;
  }
}
