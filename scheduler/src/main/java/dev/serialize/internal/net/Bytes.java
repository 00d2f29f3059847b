package dev.serialize.internal.net;

/** The caller's side of a transfer. Each copy moves its position on. */
public interface Bytes {
  int remaining();

  byte[] take(int count);

  void put(byte[] from, int offset, int count);
}
