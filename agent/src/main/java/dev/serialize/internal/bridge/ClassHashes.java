package dev.serialize.internal.bridge;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives each class a hash that follows from its name. The JVM makes one up for a class of the boot
 * loader as it links that, with no way to come first. It is replaced before any code has seen it.
 */
public final class ClassHashes {
  /** The hashes that code may have seen, sorted. Null as long as none may be replaced. */
  private static volatile int @Nullable [] spared;

  private ClassHashes() {}

  /** From now on hashes are replaced, other than those that these classes have. */
  public static void spare(Class<?>[] loaded) {
    int[] hashes = new int[loaded.length];
    for (int i = 0; i < loaded.length; i++) {
      fix(loaded[i]);
      hashes[i] = System.identityHashCode(loaded[i]);
    }
    Arrays.sort(hashes);
    spared = hashes;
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
    int[] known = spared;
    return known == null || Arrays.binarySearch(known, hash) >= 0;
  }

  /** The header of a class that is locked is out of reach, so its hash is about to be seen. */
  private static synchronized void spareLocked(int hash) {
    int[] known = spared;
    if (known != null && !isSpared(hash)) {
      int[] more = Arrays.copyOf(known, known.length + 1);
      more[known.length] = hash;
      Arrays.sort(more);
      spared = more;
    }
  }
}
