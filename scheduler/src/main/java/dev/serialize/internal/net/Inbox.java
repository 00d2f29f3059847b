package dev.serialize.internal.net;

import java.util.ArrayDeque;
import java.util.Optional;

/** One direction of a connection: the bytes that have arrived, and all that is still on its way. */
final class Inbox {
  private final Network network;
  private final ArrayDeque<byte[]> chunks = new ArrayDeque<>(4);

  /** What has been delayed, and what must not overtake that. */
  private final ArrayDeque<Runnable> inTransit = new ArrayDeque<>(0);

  private int offset;
  private int size;
  private int unarrived;
  private long lastArrival;

  /** Whether nothing arrives any more. */
  boolean isSilent;

  Inbox(Network network) {
    this.network = network;
  }

  int size() {
    return size;
  }

  /** The bytes that take up room in the buffers of either end. */
  int unread() {
    return size + unarrived;
  }

  /** Takes the delay in nanoseconds, and what is to happen once the bytes are there. */
  void send(byte[] bytes, long delay, Runnable arrived) {
    unarrived += bytes.length;
    transmit(
        delay,
        () -> {
          unarrived -= bytes.length;
          size += bytes.length;
          chunks.add(bytes);
          arrived.run();
        });
  }

  void transmit(long delay, Runnable arrival) {
    if (isSilent) {
      return;
    } else if (delay == 0 && inTransit.isEmpty()) {
      arrival.run();
      return;
    }
    long now = network.scheduler.clock.now();
    lastArrival = Math.max(lastArrival, now + delay);
    inTransit.add(arrival);
    network
        .scheduler
        .transfers()
        .after(
            lastArrival - now,
            () -> Optional.ofNullable(inTransit.poll()).ifPresent(Runnable::run));
  }

  void copy(Bytes into, int count) {
    size -= count;
    for (int left = count; left > 0; ) {
      byte[] chunk = chunks.element();
      int length = Math.min(left, chunk.length - offset);
      into.put(chunk, offset, length);
      left -= length;
      offset += length;
      if (offset == chunk.length) {
        chunks.remove();
        offset = 0;
      }
    }
  }

  void clear() {
    chunks.clear();
    inTransit.clear();
    offset = 0;
    size = 0;
    unarrived = 0;
  }
}
