package dev.serialize.internal.net;

import dev.serialize.internal.model.Fault;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An endpoint that has an address and options. */
public abstract class Socket extends Endpoint {
  /** The options that the model acts on. */
  public enum Setting {
    REUSE_ADDRESS,
    REUSE_PORT,
    /** Seconds, or -1 for none. */
    LINGER,
    URGENT_INLINE,
    SEND_BUFFER,
    RECEIVE_BUFFER
  }

  /** The bounds of a buffer that the program sizes. Linux keeps twice what is asked for. */
  private static final int MAX_BUFFER = 212_992;

  private static final int MIN_SEND_BUFFER = 2304;
  private static final int MIN_RECEIVE_BUFFER = 1152;

  /** Whether it speaks IPv6 as well as IPv4. */
  final boolean isDual;

  final int[] settings = new int[Setting.values().length];

  /** Its host, which is the wildcard address until it has a particular one, and its port or 0. */
  InetSocketAddress local;

  @Nullable InetSocketAddress remote;

  /** The address that it last asked for, for the report of a call that failed. */
  private InetSocketAddress asked;

  Socket(Network network, boolean isDual) {
    super(network);
    this.isDual = isDual;
    local = new InetSocketAddress(Hosts.any(isDual), 0);
    asked = local;
    settings[Setting.LINGER.ordinal()] = -1;
    settings[Setting.SEND_BUFFER.ordinal()] = MAX_BUFFER / 2;
    settings[Setting.RECEIVE_BUFFER.ordinal()] = MAX_BUFFER / 2;
  }

  abstract Ports ports();

  boolean isListening() {
    return false;
  }

  /** The bytes that a read would find now. */
  public abstract int available();

  public final int get(Setting setting) {
    return settings[setting.ordinal()];
  }

  public final void set(Setting setting, int value) {
    settings[setting.ordinal()] =
        switch (setting) {
          case SEND_BUFFER -> Math.max(MIN_SEND_BUFFER, Math.min(value, MAX_BUFFER));
          case RECEIVE_BUFFER -> Math.max(MIN_RECEIVE_BUFFER, Math.min(value, MAX_BUFFER));
          default -> value;
        };
  }

  public final InetSocketAddress local() {
    return local;
  }

  public final InetSocketAddress remote() throws Errno.Failure {
    if (remote == null) {
      throw Errno.NOT_CONNECTED.raise();
    }
    return remote;
  }

  /** Takes port 0 to have the seed pick one. */
  public final void bind(InetAddress host, int port) throws Errno.Failure {
    asked = new InetSocketAddress(host, port);
    if (local.getPort() != 0) {
      throw Errno.INVALID.raise();
    } else if (!Hosts.isHere(host)
        && !(this instanceof PacketSocket && host.isMulticastAddress())) {
      throw Errno.NO_SUCH_ADDRESS.raise();
    }
    InetAddress own = host.isAnyLocalAddress() ? Hosts.any(isDual) : Hosts.plain(host);
    local = new InetSocketAddress(own, ports().take(this, own, port));
  }

  /** Gives it the host and the port from which it speaks to this address, unless it has them. */
  final void bindTowards(InetAddress target) throws Errno.Failure {
    if (local.getPort() == 0) {
      bind(Hosts.sourceFor(target), 0);
    }
    local = sourceFor(target);
  }

  final InetSocketAddress sourceFor(InetAddress target) {
    return local.getAddress().isAnyLocalAddress()
        ? new InetSocketAddress(Hosts.sourceFor(target), local.getPort())
        : local;
  }

  @Override
  void release() {
    ports().free(this);
  }

  String ownName() {
    return Hosts.describe(local.getPort() == 0 ? asked : local);
  }

  /**
   * Returns the fault that the call meets, or null. The function gives what a report calls its
   * subject.
   */
  final @Nullable Fault fault(
      int otherPort, List<Fault> possible, Function<Fault, String> subject) {
    return network.scheduler.rules.surroundings().failsNetwork()
            && network.scheduler.faults.covers(
                List.of(String.valueOf(otherPort), String.valueOf(local.getPort())))
        ? network.fault(subject, possible)
        : null;
  }
}
