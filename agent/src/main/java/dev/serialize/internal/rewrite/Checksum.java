package dev.serialize.internal.rewrite;

import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * 64 bits that tell class files apart. A cryptographic digest would take longer to load than it
 * saves.
 */
public final class Checksum {
  private Checksum() {}

  public static long of(byte[] bytes) {
    return of(bytes, bytes.length);
  }

  /** Of the first so many bytes. */
  static long of(byte[] bytes, int length) {
    CRC32 high = new CRC32();
    CRC32C low = new CRC32C();
    high.update(bytes, 0, length);
    low.update(bytes, 0, length);
    return (high.getValue() << 32 | low.getValue()) + length;
  }
}
