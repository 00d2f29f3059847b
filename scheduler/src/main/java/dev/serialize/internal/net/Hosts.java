package dev.serialize.internal.net;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;

/** The addresses of the one host that the modelled network has: those of this machine. */
public final class Hosts {
  private static final InetAddress ANY_4 = of(new byte[4]);
  private static final InetAddress ANY_6 = of(new byte[16]);
  private static final InetAddress LOOPBACK_4 = of(new byte[] {127, 0, 0, 1});
  private static final InetAddress LOOPBACK_6 =
      of(new byte[] {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1});
  private static final Map<InetAddress, Boolean> KNOWN = new HashMap<>();

  private Hosts() {}

  public static InetAddress of(byte[] bytes) {
    try {
      return InetAddress.getByAddress(bytes);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(e);
    }
  }

  static InetAddress any(boolean isDual) {
    return isDual ? ANY_6 : ANY_4;
  }

  /** Without its name, which a kernel does not keep. */
  public static InetAddress plain(InetAddress host) {
    return of(host.getAddress());
  }

  public static boolean isHere(InetAddress host) {
    return host.isLoopbackAddress()
        || host.isAnyLocalAddress()
        || KNOWN.computeIfAbsent(host, Hosts::hasInterface);
  }

  private static boolean hasInterface(InetAddress host) {
    try {
      return NetworkInterface.getByInetAddress(host) != null;
    } catch (SocketException e) {
      return false;
    }
  }

  /** Where a socket gets to that aims at this address. */
  static InetSocketAddress destination(InetAddress host, int port) {
    return new InetSocketAddress(
        !host.isAnyLocalAddress()
            ? plain(host)
            : host instanceof Inet4Address ? LOOPBACK_4 : LOOPBACK_6,
        port);
  }

  static InetAddress sourceFor(InetAddress target) {
    return target.isLoopbackAddress() && target instanceof Inet4Address ? LOOPBACK_4 : target;
  }

  /** Whether a socket that is bound to the first gets what is sent to the second. */
  static boolean covers(InetAddress bound, InetAddress target) {
    return bound.equals(target)
        || bound.equals(ANY_6)
        || bound.equals(ANY_4) && target instanceof Inet4Address;
  }

  static String describe(InetSocketAddress address) {
    InetAddress host = address.getAddress();
    boolean isUsual =
        host.isAnyLocalAddress() || host.equals(LOOPBACK_4) || host.equals(LOOPBACK_6);
    return (isUsual ? "" : host.getHostAddress()) + ":" + address.getPort();
  }
}
