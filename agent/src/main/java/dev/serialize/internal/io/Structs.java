package dev.serialize.internal.io;

import dev.serialize.internal.net.Hosts;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The structures of 64-bit Linux that the JDK exchanges with the kernel. */
final class Structs {
  private static final short INET = 2;
  private static final short INET6 = 10;

  /** On x86 the data of an {@code epoll_event} follows its events with no padding. */
  private static final int EVENT_DATA = System.getProperty("os.arch").equals("amd64") ? 4 : 8;

  private Structs() {}

  /** Reads a {@code sockaddr_in} or a {@code sockaddr_in6}. */
  static InetSocketAddress address(long address) {
    boolean isOld = NativeBytes.load(address, 2).getShort() == INET;
    int port = NativeBytes.load(address + 2, 2).order(ByteOrder.BIG_ENDIAN).getChar();
    return new InetSocketAddress(
        Hosts.of(NativeBytes.load(address + (isOld ? 4 : 8), isOld ? 4 : 16).array()), port);
  }

  static void putAddress(long address, InetSocketAddress value, boolean isDual) {
    byte[] host = value.getAddress().getAddress();
    ByteBuffer struct = NativeBytes.buffer(isDual ? 28 : 16).putShort(isDual ? INET6 : INET);
    struct.order(ByteOrder.BIG_ENDIAN).putChar((char) value.getPort());
    if (isDual && host.length == 4) {
      struct.putShort(18, (short) -1);
    }
    NativeBytes.store(address, struct.put(isDual ? 24 - host.length : 4, host));
  }

  static void putEvent(long array, int index, int descriptor, int events) {
    int size = EVENT_DATA + 8;
    NativeBytes.store(
        array + (long) index * size,
        NativeBytes.buffer(size).putInt(events).putInt(EVENT_DATA, descriptor));
  }
}
