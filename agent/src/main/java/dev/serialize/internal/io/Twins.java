package dev.serialize.internal.io;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.net.Endpoint;
import dev.serialize.internal.net.Hosts;
import dev.serialize.internal.net.Network;
import dev.serialize.internal.net.PacketSocket;
import dev.serialize.internal.net.Ports;
import dev.serialize.internal.net.Socket;
import java.io.FileDescriptor;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The real sockets that stand behind those of the model, for the sake of peers outside the run. A
 * twin is made by repeating the calls that have set its socket up. It then either serves as a door
 * for visitors, or takes the socket's place.
 */
final class Twins {
  /** Real time for the kernel to say whether anybody listens on a port of this machine. */
  private static final long PROBE_MILLIS = 100;

  /** What has been done to one socket. */
  private static final class History {
    /** The call that made it, and those that have set its options. */
    final List<Call> setUp = new ArrayList<>(2);

    @Nullable Call bind;
    @Nullable Call listen;
    @Nullable FileDescriptor twin;
    boolean hasDoor;
  }

  private final RunIo io;
  private final Network network;

  /** By the number of an open socket. */
  private final Map<Integer, History> histories = new LinkedHashMap<>();

  /** The files of the run's Unix domain sockets. */
  private final List<Path> files = new ArrayList<>(0);

  private final Set<Integer> doorPorts = new HashSet<>(0);
  private boolean hasWelcomed;

  Twins(RunIo io, Network network) {
    this.io = io;
    this.network = network;
  }

  private History of(Endpoint socket) {
    return histories.computeIfAbsent(socket.number, unused -> new History());
  }

  void noteSetUp(Socket socket, Call call) throws Throwable {
    History history = of(socket);
    history.setUp.add(call);
    if (history.twin != null) {
      call.on(history.twin).make();
    }
  }

  void noteAccepted(Socket accepted, Socket listener) {
    of(accepted).setUp.addAll(of(listener).setUp);
  }

  void noteBind(Socket socket, Call call) {
    of(socket).bind = call;
    checkPicked();
    if (socket instanceof PacketSocket) {
      openDoor(socket);
    }
  }

  /** The kernel makes the file, and so checks the path. */
  void bindPath(Socket socket, Call call, Path file) throws Throwable {
    call.on(twinOf(socket)).make();
    files.add(file);
  }

  void noteListen(Socket socket, Call call) {
    of(socket).listen = call;
    openDoor(socket);
  }

  void noteClose(Endpoint socket) {
    History history = histories.remove(socket.number);
    if (history != null && history.twin != null) {
      io.real.forget(Descriptors.numberOf(history.twin));
      Descriptors.close(history.twin);
    }
  }

  /** Has the kernel read or set an option that the model does not act on. */
  @Nullable Object ask(Socket socket, Call call) throws Throwable {
    FileDescriptor fresh = create(of(socket));
    try {
      return call.on(fresh).make();
    } finally {
      Descriptors.close(fresh);
    }
  }

  private static FileDescriptor create(History history) throws Throwable {
    FileDescriptor twin = Descriptors.wrap((int) history.setUp.get(0).makeForCount());
    for (Call option : history.setUp.subList(1, history.setUp.size())) {
      option.on(twin).make();
    }
    Descriptors.makeNonBlocking(twin);
    return twin;
  }

  private FileDescriptor twinOf(Socket socket) throws Throwable {
    History history = of(socket);
    if (history.twin == null) {
      history.twin = create(history);
    }
    return history.twin;
  }

  /** Takes the twin's descriptor, which must not be bound yet. */
  private void bind(Socket socket, FileDescriptor twin) throws Throwable {
    Call bind = of(socket).bind;
    if (bind != null) {
      bind.on(twin).with(bind.size() - 1, socket.local().getPort()).make();
    }
  }

  /**
   * The kernel never picks a port that is in use. The seed may, which matters once peers are
   * outside.
   */
  private void checkPicked() {
    for (Ports ports : io.hasOutsiders ? List.of(network.tcp, network.udp) : List.<Ports>of()) {
      for (int port : ports.takePicked()) {
        if (!doorPorts.contains(port)
            && KernelPorts.isServed(ports == network.tcp ? "tcp" : "udp", port)) {
          io.context.doubt(
              "the seed picked port " + port + ", which another process on this machine holds");
        }
      }
    }
  }

  void openDoors() {
    checkPicked();
    for (int number : List.copyOf(histories.keySet())) {
      if (network.get(number) instanceof Socket socket
          && (of(socket).listen != null
              || socket instanceof PacketSocket && of(socket).bind != null)) {
        openDoor(socket);
      }
    }
  }

  private void openDoor(Socket socket) {
    History history = of(socket);
    if (history.hasDoor || !io.hasOutsiders && io.welcome == null) {
      return;
    }
    try {
      FileDescriptor twin = twinOf(socket);
      bind(socket, twin);
      if (history.listen != null) {
        history.listen.on(twin).make();
      }
      addDoor(socket, twin);
      welcome();
    } catch (IOException taken) {
      int port = socket.local().getPort();
      io.context.warn(
          "door",
          "no peer outside the run can reach its port " + port + " (" + taken.getMessage() + ")");
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  private void addDoor(Socket socket, FileDescriptor twin) {
    of(socket).hasDoor = true;
    doorPorts.add(socket.local().getPort());
    socket.addDoor(events -> Descriptors.poll(twin, events & Endpoint.IN, 0) & Endpoint.IN);
  }

  private void welcome() {
    Consumer<String> say = io.welcome;
    if (say != null && !hasWelcomed) {
      hasWelcomed = true;
      io.scheduler.outside.welcome(
          () ->
              say.accept(
                  "only a peer outside the run can move it on now; the option 'patience' sets how long to wait for one"));
    }
  }

  /** The socket's door, if a visitor is at it; otherwise null. */
  @Nullable FileDescriptor visited(Socket socket) {
    History history = of(socket);
    if (!history.hasDoor || !Descriptors.isReady(requireNonNull(history.twin), Endpoint.IN)) {
      return null;
    }
    io.real.noteVisitor();
    return history.twin;
  }

  /** Whether what is sent to this address is for the run to answer, if only by a refusal. */
  boolean isInside(Ports ports, InetAddress host, int port) {
    return Hosts.isHere(host) && (ports.isHeld(port) || ports.wasHeld(port) && !io.hasOutsiders);
  }

  /** The same for a datagram, of which the kernel cannot be asked without sending it. */
  boolean isInside(InetSocketAddress target) {
    return isInside(network.udp, target.getAddress(), target.getPort())
        || Hosts.isHere(target.getAddress()) && !KernelPorts.isServed("udp", target.getPort());
  }

  /**
   * Tries the connection for real. Returns the call's answer, with the twin in the socket's place;
   * or null if this machine has refused it, which the model can do as well.
   */
  @Nullable Object connect(Socket socket, Call call, boolean isHere) throws Throwable {
    FileDescriptor twin = bound(socket);
    long result = call.on(twin).makeForCount();
    if (isHere
        && result == Call.UNAVAILABLE
        && (Descriptors.poll(twin, Endpoint.OUT, PROBE_MILLIS) & Endpoint.ERROR) != 0) {
      Descriptors.close(twin);
      of(socket).twin = null;
      if (io.hasOutsiders) {
        io.noteRealSocket();
      }
      return null;
    }
    replace(socket, call);
    return call.count(result);
  }

  private FileDescriptor bound(Socket socket) throws Throwable {
    FileDescriptor twin = twinOf(socket);
    Call bind = of(socket).bind;
    try {
      if (!of(socket).hasDoor) {
        bind(socket, twin);
      }
    } catch (BindException taken) {
      // The port was the seed's choice, or is in use by another job. Replies find any port.
      requireNonNull(bind).on(twin).with(bind.size() - 1, 0).make();
    }
    return twin;
  }

  /**
   * Has a datagram socket's twin make the call. The socket stays in the model for its other peers.
   */
  @Nullable Object callOutside(PacketSocket socket, Call call) throws Throwable {
    FileDescriptor twin = bound(socket);
    if (!of(socket).hasDoor) {
      addDoor(socket, twin);
    }
    io.real.useDoor(twin);
    io.admitOutsiders();
    return call.on(twin).make();
  }

  /** Puts the twin in the socket's place, and has the call made on it. */
  @Nullable Object leaveModel(Socket socket, Call call) throws Throwable {
    bound(socket);
    replace(socket, call);
    return io.real.call(call);
  }

  private void replace(Socket socket, Call call) {
    FileDescriptor twin = requireNonNull(requireNonNull(histories.remove(socket.number)).twin);
    Descriptors.setNumber(call.descriptor(), Descriptors.numberOf(twin));
    io.real.adopt(twin, socket);
    (socket instanceof PacketSocket ? network.udp : network.tcp).forget(socket.local().getPort());
    io.admitOutsiders();
  }

  /** A socket's file would make the next run fail to bind. */
  void close() {
    histories.values().stream()
        .map(history -> history.twin)
        .filter(Objects::nonNull)
        .forEach(Descriptors::close);
    histories.clear();
    for (Path file : files) {
      try {
        if (Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
            .isOther()) {
          Files.delete(file);
        }
      } catch (IOException gone) {
        // The program has removed it.
      }
    }
  }
}
