package dev.serialize.internal.net;

import dev.serialize.internal.model.Rng;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The ports of one protocol, and the sockets that hold them. */
public final class Ports {
  private static final int FIRST_EPHEMERAL = 32_768;
  private static final int EPHEMERAL = 28_232;

  private final Network network;

  /** A port stays in here once it has been used. */
  private final Map<Integer, List<Socket>> holders = new HashMap<>();

  private final List<Integer> picked = new ArrayList<>();

  Ports(Network network) {
    this.network = network;
  }

  /** Returns the port, which the seed picks in place of 0. */
  int take(Socket socket, InetAddress host, int wanted) throws Errno.Failure {
    int port = wanted != 0 ? wanted : pick(socket);
    if (wanted == 0) {
      picked.add(port);
    }
    checkFree(socket, host, port);
    share(socket, port);
    return port;
  }

  /** By the socket's lineage, so that the order of other threads' calls does not change it. */
  private int pick(Socket socket) throws Errno.Failure {
    long first = Rng.mix(network.seed, socket.self.lineage) >>> 2;
    for (int i = 0; i < 2 * EPHEMERAL; i++) {
      int port = FIRST_EPHEMERAL + (int) ((first + i) % EPHEMERAL);
      // One that the program has given back may be meant for a server that it has yet to start.
      if (i < EPHEMERAL ? !holders.containsKey(port) : at(port).isEmpty()) {
        return port;
      }
    }
    throw Errno.ADDRESS_IN_USE.raise();
  }

  void checkFree(Socket socket, InetAddress host, int port) throws Errno.Failure {
    for (Socket other : at(port)) {
      InetAddress held = other.local.getAddress();
      if (other != socket
          && (Hosts.covers(held, host) || Hosts.covers(host, held))
          && !mayShare(socket, other)) {
        throw Errno.ADDRESS_IN_USE.raise();
      }
    }
  }

  private static boolean mayShare(Socket one, Socket other) {
    return both(one, other, Socket.Setting.REUSE_PORT)
        || both(one, other, Socket.Setting.REUSE_ADDRESS) && !other.isListening();
  }

  private static boolean both(Socket one, Socket other, Socket.Setting setting) {
    return one.get(setting) != 0 && other.get(setting) != 0;
  }

  void share(Socket socket, int port) {
    holders.computeIfAbsent(port, unused -> new ArrayList<>(2)).add(socket);
  }

  void free(Socket socket) {
    List<Socket> sockets = holders.get(socket.local.getPort());
    if (sockets != null) {
      sockets.remove(socket);
    }
  }

  private List<Socket> at(int port) {
    return holders.getOrDefault(port, List.of());
  }

  /** Of the sockets that pass the test, one that gets what is sent to this address; or null. */
  @Nullable Socket find(InetSocketAddress target, Predicate<Socket> test) {
    Socket found = null;
    for (Socket socket : at(target.getPort())) {
      InetAddress host = socket.local.getAddress();
      if (Hosts.covers(host, target.getAddress())
          && test.test(socket)
          && (found == null || !host.isAnyLocalAddress())) {
        found = socket;
      }
    }
    return found;
  }

  /** The ports that the seed has picked since this was last asked. */
  public List<Integer> takePicked() {
    List<Integer> ports = List.copyOf(picked);
    picked.clear();
    return ports;
  }

  public boolean isHeld(int port) {
    return !at(port).isEmpty();
  }

  public boolean wasHeld(int port) {
    return holders.containsKey(port);
  }

  /** The port is now the kernel's business. */
  public void forget(int port) {
    holders.remove(port, List.of());
  }
}
