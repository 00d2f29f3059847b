package dev.serialize.internal.io;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.net.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The memory outside the heap that a call names: one stretch, or an array of {@code iovec}. */
final class NativeBytes implements Bytes {
  private static final long ARRAY = Internals.arrayBase(byte[].class);
  private static final int IOVEC = 16;

  /** The address and the length of each stretch in turn. They shrink as bytes are copied. */
  private final long[] stretches;

  private int next;
  private int remaining;

  NativeBytes(long... stretches) {
    this.stretches = stretches;
    long sum = 0;
    for (int i = 1; i < stretches.length; i += 2) {
      sum += stretches[i];
    }
    remaining = (int) Math.min(sum, Integer.MAX_VALUE);
  }

  /** Takes a read or a write, whose second and third arguments say where. */
  static NativeBytes of(Call call) {
    if (call.kind != SystemCall.READ_MANY && call.kind != SystemCall.WRITE_MANY) {
      return new NativeBytes(call.wide(1), call.wide(2));
    }
    long[] stretches = new long[2 * call.integer(2)];
    load(call.wide(1), IOVEC * call.integer(2)).asLongBuffer().get(stretches);
    return new NativeBytes(stretches);
  }

  /**
   * The same write, of only so many of the bytes that come next. It changes the caller's array of
   * stretches.
   */
  Call narrow(Call write, int count) {
    while (stretches[next + 1] == 0 && next + 2 < stretches.length) {
      next += 2;
    }
    long length = Math.min(count, stretches[next + 1]);
    if (write.kind != SystemCall.WRITE_MANY) {
      return write.with(1, stretches[next]).with(2, (int) length);
    }
    store(write.wide(1), buffer(IOVEC).putLong(stretches[next]).putLong(length));
    return write.with(2, 1);
  }

  static ByteBuffer buffer(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.nativeOrder());
  }

  static ByteBuffer load(long address, int length) {
    return ByteBuffer.wrap(copy(address, length)).order(ByteOrder.nativeOrder());
  }

  private static byte[] copy(long address, int length) {
    byte[] bytes = new byte[length];
    Internals.copy(null, address, bytes, ARRAY, length);
    return bytes;
  }

  static void store(long address, ByteBuffer bytes) {
    Internals.copy(bytes.array(), ARRAY + bytes.arrayOffset(), null, address, bytes.capacity());
  }

  /** Reads up to the first NUL. */
  static String text(long address) {
    int length = 0;
    while (load(address + length, 1).get() != 0) {
      length++;
    }
    return new String(copy(address, length), StandardCharsets.UTF_8);
  }

  @Override
  public int remaining() {
    return remaining;
  }

  @Override
  public byte[] take(int count) {
    byte[] bytes = new byte[count];
    move(bytes, 0, count, false);
    return bytes;
  }

  @Override
  public void put(byte[] from, int offset, int count) {
    move(from, offset, count, true);
  }

  private void move(byte[] array, int offset, int count, boolean fromArray) {
    remaining -= count;
    for (int done = 0; done < count; next += stretches[next + 1] == 0 && done < count ? 2 : 0) {
      int length = (int) Math.min(count - done, stretches[next + 1]);
      if (fromArray) {
        Internals.copy(array, ARRAY + offset + done, null, stretches[next], length);
      } else {
        Internals.copy(null, stretches[next], array, ARRAY + offset + done, length);
      }
      stretches[next] += length;
      stretches[next + 1] -= length;
      done += length;
    }
  }
}
