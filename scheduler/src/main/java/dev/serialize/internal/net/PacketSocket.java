package dev.serialize.internal.net;

import dev.serialize.internal.model.Fault;
import dev.serialize.internal.model.Op;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A UDP socket. */
public final class PacketSocket extends Socket {
  private static final int MAX_LENGTH_4 = 65_507;
  private static final int MAX_LENGTH_6 = 65_527;

  /** What a datagram takes of the receiver's buffer beside its bytes. */
  private static final int OVERHEAD = 768;

  /** A datagram that is to be overtaken arrives after so long, if none has followed. */
  private static final long MAX_HOLD = TimeUnit.SECONDS.toNanos(2);

  private static final List<Fault> OF_SEND =
      List.of(Fault.LOST, Fault.DOUBLED, Fault.OVERTAKEN, Fault.DELAY_2S);

  @SuppressWarnings("ArrayRecordComponent") // Packets are never compared.
  private record Packet(InetSocketAddress source, byte[] bytes) {}

  private final ArrayDeque<Packet> queue = new ArrayDeque<>();
  private final List<Packet> heldBack = new ArrayList<>(0);
  private int queued;
  private boolean isRefused;
  private InetSocketAddress unconnected = local;

  /** The peer of its latest call. */
  private InetSocketAddress latest = local;

  public PacketSocket(Network network, boolean isDual) {
    super(network, isDual);
  }

  @Override
  Ports ports() {
    return network.udp;
  }

  /** Returns 1, as it is connected at once. */
  public int connect(InetAddress host, int port) throws Errno.Failure {
    unconnected = remote == null ? local : unconnected;
    remote = Hosts.destination(host, port);
    latest = remote;
    bindTowards(remote.getAddress());
    return 1;
  }

  public void disconnect() {
    remote = null;
    local = unconnected;
  }

  @Override
  public int write(Bytes from) throws Errno.Failure {
    return send(from, remote());
  }

  public int send(Bytes from, InetSocketAddress address) throws Errno.Failure {
    InetSocketAddress target = Hosts.destination(address.getAddress(), address.getPort());
    int length = from.remaining();
    if (length > (target.getAddress() instanceof Inet4Address ? MAX_LENGTH_4 : MAX_LENGTH_6)) {
      throw Errno.TOO_LONG.raise();
    }
    raiseError();
    latest = target;
    Packet packet = new Packet(sourceFor(target.getAddress()), from.take(length));
    PacketSocket receiver =
        (PacketSocket)
            ports()
                .find(target, other -> other.remote == null || other.remote.equals(packet.source));
    if (receiver == null) {
      isRefused = remote != null;
      changed();
    } else {
      receiver.arrive(packet, fault(target.getPort(), OF_SEND, any -> Hosts.describe(target)));
    }
    return length;
  }

  private void arrive(Packet packet, @Nullable Fault fault) {
    if (fault == Fault.OVERTAKEN) {
      heldBack.add(packet);
      network.scheduler.transfers().after(MAX_HOLD, this::releaseHeld);
    } else if (fault == Fault.DELAY_2S) {
      network.scheduler.transfers().after(fault.delay(), () -> enqueue(packet));
    } else if (fault != Fault.LOST) {
      enqueue(packet);
      if (fault == Fault.DOUBLED) {
        enqueue(packet);
      }
      releaseHeld();
    }
  }

  private void releaseHeld() {
    heldBack.forEach(this::enqueue);
    heldBack.clear();
  }

  private void enqueue(Packet packet) {
    if (queued < 2 * get(Setting.RECEIVE_BUFFER)) {
      queue.add(packet);
      queued += OVERHEAD + packet.bytes.length;
      changed();
    }
  }

  /** What does not fit is lost. */
  @Override
  public int read(Bytes into) throws Errno.Failure {
    raiseError();
    Packet packet = isClosing ? null : queue.poll();
    if (packet == null) {
      return NOTHING;
    }
    queued -= OVERHEAD + packet.bytes.length;
    latest = packet.source;
    int count = Math.min(into.remaining(), packet.bytes.length);
    into.put(packet.bytes, 0, count);
    return count;
  }

  /** The sender of the datagram that it has just read. */
  public InetSocketAddress source() {
    return latest;
  }

  public void forgetRefusal() {
    isRefused = false;
  }

  public boolean isEmpty() {
    return queue.isEmpty();
  }

  public boolean isDual() {
    return isDual;
  }

  @Override
  public int available() {
    return queue.isEmpty() ? 0 : queue.element().bytes.length;
  }

  private void raiseError() throws Errno.Failure {
    if (isRefused) {
      isRefused = false;
      throw Errno.REFUSED.raise();
    }
  }

  @Override
  int events() {
    return OUT | (queue.isEmpty() ? 0 : IN) | (isRefused ? ERROR : 0);
  }

  /** It has many peers, so each transfer's detail has the other port in its upper half. */
  @Override
  long detailOf(Op op, int result) {
    boolean hasPeer = op == Op.SEND || op == Op.RECEIVE || op == Op.CONNECT;
    return hasPeer && result >= 0 ? (long) latest.getPort() << 32 | result : result;
  }

  @Override
  public String tell(Op op, long detail) {
    String peer = detail > Integer.MAX_VALUE ? ":" + (detail >>> 32) : "a peer of " + name();
    boolean isOwn = op == Op.BIND || op == Op.CLOSE || op == Op.INTEREST;
    return Phrases.of(
        this, isOwn ? name() : peer, op, detail < 0 ? detail : detail & Integer.MAX_VALUE);
  }

  @Override
  public String tellWait(Op op) {
    return "waits for a datagram on " + name();
  }

  @Override
  public String name() {
    return ownName();
  }
}
