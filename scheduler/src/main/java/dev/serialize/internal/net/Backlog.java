package dev.serialize.internal.net;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The connections that wait for a listening socket to accept them, and the attempts to join them.
 */
final class Backlog {
  private static final int MAX_LENGTH = 4096;

  /** TCP tries a full backlog again after a second, and doubles the pause so many times. */
  private static final int RETRIES = 7;

  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  final ArrayDeque<StreamSocket> queue = new ArrayDeque<>();

  /** The Unix domain sockets that found it full. They get in as soon as there is room. */
  private final ArrayDeque<StreamSocket> waiting = new ArrayDeque<>(0);

  private final StreamSocket listener;
  private final int length;
  private int clients;

  Backlog(StreamSocket listener, int length) {
    this.listener = listener;
    this.length = Math.min(length, MAX_LENGTH);
  }

  /** Linux takes one more than was asked for. */
  boolean isFull() {
    return queue.size() > length;
  }

  void join(StreamSocket client) {
    if (isFull()) {
      waiting.add(client);
    } else {
      queue.add(client.pairWith(listener, ++clients));
      listener.changed();
    }
  }

  /** Makes a TCP socket's attempt of this number, from 0. A silent one reaches nobody. */
  static void attempt(StreamSocket client, int number, boolean isSilent) {
    if (client.isClosed) {
      return;
    }
    StreamSocket listener =
        (StreamSocket) client.ports().find(requireNonNull(client.remote), Socket::isListening);
    if (number == RETRIES) {
      client.die(Errno.TIMED_OUT);
    } else if (listener == null && !isSilent) {
      client.die(Errno.REFUSED);
    } else if (isSilent || requireNonNull(listener).backlog().isFull()) {
      client
          .network
          .scheduler
          .transfers()
          .after(SECOND << number, () -> attempt(client, number + 1, isSilent));
    } else {
      listener.backlog().join(client);
    }
  }

  @Nullable StreamSocket take() {
    StreamSocket accepted = queue.poll();
    waiting.removeIf(client -> client.isClosed);
    if (!waiting.isEmpty() && !isFull()) {
      join(waiting.remove());
    }
    return accepted;
  }

  void close() {
    queue.forEach(StreamSocket::abort);
    waiting.forEach(client -> client.die(Errno.REFUSED));
  }
}
