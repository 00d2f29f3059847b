package dev.serialize.internal.net;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Fault;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A TCP socket, a Unix domain socket, or one end of a pipe. */
public final class StreamSocket extends Socket {
  /** Which of the three it is. */
  public enum Kind {
    TCP,
    UNIX,
    PIPE
  }

  /** Half of the buffers that Linux gives a connection on its loopback interface. */
  private static final int TCP_SEND_BUFFER = 1_313_280;

  private static final int TCP_RECEIVE_BUFFER = 65_536;

  /** Linux lets one segment of up to this size go beyond the buffers. */
  private static final int SEGMENT = 65_536;

  private static final int PIPE_BUFFER = 65_536;

  /** A pipe that has room takes a write of up to so many bytes whole, and without blocking. */
  public static final int PIPE_ATOM = 4096;

  private static final List<Fault> OF_CONNECT =
      List.of(Fault.REFUSED, Fault.SILENT, Fault.DELAY_2S);
  private static final List<Fault> OF_WRITE =
      List.of(Fault.RESET, Fault.SILENT, Fault.DELAY_50MS, Fault.DELAY_2S, Fault.DELAY_60S);
  private static final List<Fault> OF_READ = List.of(Fault.RESET, Fault.FIRST_BYTE, Fault.HALF);

  public final Kind kind;

  /** Of a Unix domain socket: its own path and its peer's, or the empty string. */
  public String path = "";

  public String peerPath = "";

  private final Inbox inbox;
  private @Nullable Backlog backlog;
  private @Nullable StreamSocket peer;

  /** Of an accepted socket: how many clients its listener had had by then, with this one. */
  private int client;

  /** Its receive buffer as the connection was made. TCP does not take back what it has offered. */
  private int window;

  private boolean isConnecting;
  private boolean isInputShut;
  private boolean isOutputShut;

  /** Whether the peer has ended its output in good order. */
  private boolean hasEnd;

  /** Whether the connection has been reset, or was never made. */
  private boolean isDead;

  /** What the next call is to report. */
  private @Nullable Errno error;

  public StreamSocket(Network network, Kind kind, boolean isDual) {
    super(network, isDual);
    this.kind = kind;
    inbox = new Inbox(network);
    if (kind == Kind.TCP) {
      settings[Setting.SEND_BUFFER.ordinal()] = TCP_SEND_BUFFER;
      settings[Setting.RECEIVE_BUFFER.ordinal()] = TCP_RECEIVE_BUFFER;
    }
  }

  /** Returns the end to read from, and then the one to write to. */
  public static List<StreamSocket> pipe(Network network) {
    StreamSocket source = new StreamSocket(network, Kind.PIPE, false);
    StreamSocket sink = new StreamSocket(network, Kind.PIPE, false);
    source.peer = sink;
    sink.peer = source;
    source.isOutputShut = true;
    return List.of(source, sink);
  }

  @Override
  Ports ports() {
    return network.tcp;
  }

  @Override
  boolean isListening() {
    return backlog != null;
  }

  Backlog backlog() {
    return requireNonNull(backlog);
  }

  public void listen(int length) throws Errno.Failure {
    ports().checkFree(this, local.getAddress(), local.getPort());
    backlog = new Backlog(this, length);
  }

  /** Returns null if no connection is waiting. */
  public @Nullable StreamSocket accept() {
    return isClosing || backlog == null ? null : backlog.take();
  }

  public boolean isConnected() {
    return peer != null;
  }

  public int client() {
    return client;
  }

  /** Begins to connect. {@link #finishConnect} tells what has come of it. */
  public void connect(InetAddress host, int port) throws Errno.Failure {
    remote = Hosts.destination(host, port);
    bindTowards(remote.getAddress());
    isConnecting = true;
    Fault fault = fault(OF_CONNECT);
    if (fault == Fault.REFUSED) {
      die(Errno.REFUSED);
    } else if (fault == null || fault == Fault.SILENT) {
      Backlog.attempt(this, 0, fault != null);
    } else {
      network.scheduler.transfers().after(fault.delay(), () -> Backlog.attempt(this, 0, false));
    }
  }

  /** The same for a Unix domain socket. */
  public void connect(StreamSocket listener) throws Errno.Failure {
    peerPath = listener.path;
    if (listener.isClosed || listener.backlog == null) {
      throw Errno.REFUSED.raise();
    } else if (listener.backlog.isFull() && !isBlocking) {
      throw Errno.AGAIN.raise();
    }
    isConnecting = true;
    listener.backlog.join(this);
  }

  /** Returns whether it is connected. */
  public boolean finishConnect() throws Errno.Failure {
    raiseError();
    if (isDead) {
      throw Errno.NOT_CONNECTED.raise();
    }
    return !isConnecting;
  }

  /** Makes the other end of this client's connection. */
  StreamSocket pairWith(StreamSocket listener, int number) {
    StreamSocket other = new StreamSocket(network, kind, listener.isDual);
    System.arraycopy(listener.settings, 0, other.settings, 0, settings.length);
    other.client = number;
    other.path = listener.path;
    other.peerPath = path;
    other.lastUser = listener.lastUser;
    other.peer = this;
    if (remote != null) {
      other.local = remote;
      other.remote = local;
      ports().share(other, remote.getPort());
    }
    peer = other;
    window = get(Setting.RECEIVE_BUFFER);
    other.window = other.get(Setting.RECEIVE_BUFFER);
    isConnecting = false;
    changed();
    return other;
  }

  @Override
  public int read(Bytes into) throws Errno.Failure {
    if (isClosing) {
      return END;
    }
    int count = Math.min(into.remaining(), available());
    Fault fault = count == 0 ? null : fault(count == 1 ? List.of(Fault.RESET) : OF_READ);
    if (fault == Fault.RESET) {
      breakOff();
    } else if (count > 0) {
      count = fault == Fault.FIRST_BYTE ? 1 : fault == Fault.HALF ? count / 2 : count;
      inbox.copy(into, count);
      requireNonNull(peer).changed();
      return count;
    }
    if (!hasEnd || kind == Kind.UNIX) {
      raiseError();
    }
    return isInputShut ? END : NOTHING;
  }

  @Override
  public int available() {
    return kind == Kind.TCP
        ? Math.min(inbox.size(), 2 * get(Setting.RECEIVE_BUFFER))
        : inbox.size();
  }

  @Override
  public int write(Bytes from) throws Errno.Failure {
    StreamSocket other = peer;
    if (kind == Kind.TCP) {
      raiseError();
    }
    if (other == null || isOutputShut || isClosing) {
      throw Errno.BROKEN_PIPE.raise();
    }
    int count = Math.min(from.remaining(), room());
    if (count <= 0
        || kind == Kind.PIPE && count < from.remaining() && from.remaining() <= PIPE_ATOM) {
      return from.remaining() == 0 ? 0 : NOTHING;
    }
    Fault fault = fault(OF_WRITE);
    if (fault == Fault.RESET) {
      breakOff();
      raiseError();
    } else if (fault == Fault.SILENT) {
      inbox.isSilent = true;
      other.inbox.isSilent = true;
    }
    other.inbox.send(from.take(count), fault == null ? 0 : fault.delay(), other::received);
    return count;
  }

  /** Urgent data is in the stream only if the receiver has asked for that. */
  public int writeUrgent(Bytes from) throws Errno.Failure {
    return peer != null && peer.get(Setting.URGENT_INLINE) == 0 && !peer.isClosed && !isOutputShut
        ? from.remaining()
        : write(from);
  }

  /** TCP answers data with a reset if it will neither read nor write again. */
  private void received() {
    if (isClosed || isDead || isInputShut && isOutputShut && kind == Kind.TCP) {
      inbox.clear();
      sendReset();
      die(Errno.RESET);
    }
    changed();
  }

  private int room() {
    StreamSocket other = requireNonNull(peer);
    int capacity =
        switch (kind) {
          case TCP ->
              2
                      * (get(Setting.SEND_BUFFER)
                          + Math.max(other.window, other.get(Setting.RECEIVE_BUFFER)))
                  + SEGMENT;
          case UNIX -> 2 * get(Setting.SEND_BUFFER);
          case PIPE -> PIPE_BUFFER;
        };
    return capacity - other.inbox.unread();
  }

  /** Takes {@link #IN}, {@link #OUT} or both. */
  public void shutdown(int directions) {
    StreamSocket other = peer;
    if (other == null) {
      return;
    }
    if ((directions & IN) != 0) {
      isInputShut = true;
      other.isOutputShut |= kind != Kind.TCP;
    }
    if ((directions & OUT) != 0 && (!isOutputShut || kind != Kind.TCP)) {
      isOutputShut = true;
      other.inbox.transmit(0, other::receivedEnd);
    }
    changed();
    other.changed();
  }

  private void receivedEnd() {
    hasEnd = !isDead;
    isInputShut = true;
    changed();
  }

  @Override
  void release() {
    super.release();
    if (backlog != null) {
      backlog.close();
    } else if (kind == Kind.TCP && (inbox.size() > 0 || get(Setting.LINGER) == 0)) {
      sendReset();
    } else if (peer != null) {
      peer.error = kind == Kind.UNIX && inbox.size() > 0 ? Errno.RESET : peer.error;
      shutdown(IN | OUT);
    }
    if (inbox.size() > 0) {
      inbox.clear();
    }
  }

  /** Closes a connection that was never accepted. */
  void abort() {
    set(Setting.LINGER, 0);
    if (kind == Kind.UNIX) {
      requireNonNull(peer).error = Errno.RESET;
    }
    close();
  }

  private void sendReset() {
    StreamSocket other = peer;
    if (other != null && !isDead) {
      other.inbox.transmit(0, () -> other.die(other.hasEnd ? Errno.BROKEN_PIPE : Errno.RESET));
    }
  }

  /** A fault resets both ends, and loses all that has not been read. */
  private void breakOff() {
    for (StreamSocket end : List.of(this, requireNonNull(peer))) {
      end.inbox.clear();
      end.hasEnd = false;
      end.die(Errno.RESET);
    }
  }

  /** Does nothing to a connection that both ends have finished. */
  void die(Errno why) {
    if (!isDead && !(hasEnd && isOutputShut)) {
      error = why;
      isDead = true;
      isConnecting = false;
      isInputShut = true;
      isOutputShut = true;
      changed();
    }
  }

  private void raiseError() throws Errno.Failure {
    Errno pending = error;
    error = null;
    if (pending != null) {
      throw pending.raise();
    }
  }

  private @Nullable Fault fault(List<Fault> possible) {
    if (remote == null || isDead) {
      return null;
    }
    // What befalls the whole connection goes by its server.
    return fault(
        remote.getPort(),
        possible,
        fault ->
            client > 0 && (fault == Fault.RESET || fault == Fault.SILENT) ? ownName() : name());
  }

  @Override
  int events() {
    if (backlog != null) {
      return backlog.queue.isEmpty() ? 0 : IN;
    } else if (peer == null && !isDead) {
      return isConnecting ? 0 : OUT | HUNG_UP;
    }
    // A writer that had to wait is woken when a third of its buffer is free.
    boolean hasRoom =
        isOutputShut
            || room() >= (kind == Kind.PIPE ? PIPE_ATOM : 2 * get(Setting.SEND_BUFFER) / 3);
    return (inbox.size() > 0 || isInputShut ? IN : 0)
        | (hasRoom ? OUT : 0)
        | (error != null ? ERROR : 0)
        | (isInputShut && isOutputShut ? HUNG_UP : 0);
  }

  /** The operation that a wait for these events is part of. */
  Op awaited(int events) {
    return backlog != null
        ? Op.ACCEPT
        : isConnecting ? Op.CONNECT : (events & IN) != 0 ? Op.RECEIVE : Op.SEND;
  }

  @Override
  public List<Task> peers() {
    return peer == null || peer.lastUser == null ? List.of() : List.of(peer.lastUser);
  }

  boolean isClientOrAccepted() {
    return kind != Kind.PIPE && (remote != null || peer != null);
  }

  static String clientName(long number, String listener) {
    return "client " + number + " of " + listener;
  }

  @Override
  String ownName() {
    return kind == Kind.TCP ? super.ownName() : Text.plain(path);
  }

  @Override
  public String name() {
    if (kind == Kind.PIPE) {
      return "a pipe";
    } else if (client > 0) {
      return clientName(client, ownName());
    }
    return remote != null
        ? Hosts.describe(remote)
        : !peerPath.isEmpty()
            ? Text.plain(peerPath)
            : local.getPort() == 0 && path.isEmpty() ? "a socket" : ownName();
  }
}
