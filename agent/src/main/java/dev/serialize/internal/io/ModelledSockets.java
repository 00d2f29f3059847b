package dev.serialize.internal.io;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Wire;
import dev.serialize.internal.net.Bytes;
import dev.serialize.internal.net.Endpoint;
import dev.serialize.internal.net.Errno;
import dev.serialize.internal.net.EventCounter;
import dev.serialize.internal.net.Hosts;
import dev.serialize.internal.net.Network;
import dev.serialize.internal.net.PacketSocket;
import dev.serialize.internal.net.Poller;
import dev.serialize.internal.net.Socket;
import dev.serialize.internal.net.StreamSocket;
import java.io.FileDescriptor;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Answers the JDK's system calls from the modelled network. */
final class ModelledSockets {
  // What epoll_ctl takes and returns.
  private static final int ADD = 1;
  private static final int DELETE = 2;
  private static final int NO_ENTRY = 2;
  private static final int BAD_DESCRIPTOR = 9;

  final Twins twins;
  private final RunIo io;
  private final Network network;

  /** The Unix domain sockets, by their files. */
  private final Map<Path, StreamSocket> paths = new HashMap<>();

  /** By the number of a socket whose twin has taken its place, that twin's descriptor. */
  private final Map<Integer, FileDescriptor> replaced = new HashMap<>();

  ModelledSockets(RunIo io) {
    this.io = io;
    network = new Network(io.scheduler, io.seed, io::beginOperation);
    twins = new Twins(io, network);
  }

  Object create(Call call) throws Throwable {
    if (call.kind == SystemCall.PIPE) {
      List<StreamSocket> ends = StreamSocket.pipe(network);
      ends.forEach(end -> end.isBlocking = call.flag(0));
      return (long) ends.get(0).number << 32 | ends.get(1).number;
    } else if (call.kind == SystemCall.COUNTER) {
      return new EventCounter(network).number;
    } else if (call.kind == SystemCall.POLLER) {
      return new Poller(network).number;
    }
    Socket socket;
    if (call.kind == SystemCall.UNIX_SOCKET) {
      socket = new StreamSocket(network, StreamSocket.Kind.UNIX, false);
    } else {
      socket =
          call.flag(1)
              ? new StreamSocket(network, StreamSocket.Kind.TCP, call.flag(0))
              : new PacketSocket(network, call.flag(0));
      socket.set(Socket.Setting.REUSE_ADDRESS, call.flag(2) ? 1 : 0);
    }
    twins.noteSetUp(socket, call);
    return socket.number;
  }

  void signal(int number) {
    if (network.get(number) instanceof EventCounter counter) {
      counter.set(true);
    }
  }

  @Nullable Object call(Call call) throws Throwable {
    Endpoint endpoint = network.get(call.number());
    if (call.kind == SystemCall.INTEREST) {
      return interest(call, endpoint);
    } else if (endpoint == null) {
      throw new SocketException("Bad file descriptor");
    } else if (endpoint.isReal()) {
      return call.on(requireNonNull(replaced.get(endpoint.number))).make();
    }
    try {
      return answer(call, endpoint);
    } catch (Errno.Failure failure) {
      throw Errors.of(failure.errno, call);
    } finally {
      if (endpoint.isReal()) {
        replaced.put(endpoint.number, call.descriptor());
      }
    }
  }

  private @Nullable Object answer(Call call, Endpoint endpoint) throws Throwable {
    switch (call.kind) {
      case READ, READ_MANY, RECEIVE_FROM, DRAIN, DRAIN_ONE -> {
        return receive(call, endpoint);
      }
      case WRITE, WRITE_MANY -> {
        return call.count(transferred(network.write(endpoint, NativeBytes.of(call))));
      }
      case WRITE_ONE -> {
        return transferred(network.write(endpoint, new OneByte(call.integer(1))));
      }
      case POLL -> {
        int events =
            network.poll(
                endpoint, call.integer(1), io.real.isInterrupted(call) ? 0 : call.timeout());
        io.real.checkInterrupt(call);
        return events;
      }
      case SELECT -> {
        long array = call.wide(1);
        return network.select(
            (Poller) endpoint,
            call.integer(2),
            call.timeout(),
            (index, descriptor, events) -> Structs.putEvent(array, index, descriptor, events));
      }
      case TRANSFER -> {
        // The JDK then copies the file by writes.
        return call.count(Call.UNSUPPORTED_CASE);
      }
      case SIGNAL -> change(Op.SEND, endpoint, 0, () -> signal(endpoint.number));
      case SET_BLOCKING -> endpoint.isBlocking = call.flag(1);
      case BEGIN_CLOSE -> change(Op.CLOSE, endpoint, 0, endpoint::beginClose);
      case CLOSE, CLOSE_NUMBER -> {
        close(endpoint);
        Descriptors.setNumber(call.descriptor(), -1);
      }
      default -> {
        return onSocket(call, (Socket) endpoint);
      }
    }
    return 0;
  }

  private @Nullable Object onSocket(Call call, Socket socket) throws Throwable {
    return switch (call.kind) {
      case BIND, UNIX_BIND, LISTEN -> bind(call, socket);
      case CONNECT -> connect(call, socket);
      case UNIX_CONNECT -> connectPath(call, (StreamSocket) socket);
      case FINISH_CONNECT, CHECK_CONNECT -> {
        network.look();
        yield ((StreamSocket) socket).finishConnect();
      }
      case ACCEPT, UNIX_ACCEPT -> accept(call, (StreamSocket) socket);
      case SEND_TO -> send(call, (PacketSocket) socket);
      case SEND_URGENT ->
          transferred(
              network.perform(
                  Op.SEND,
                  socket,
                  () -> ((StreamSocket) socket).writeUrgent(new OneByte(call.integer(1)))));
      case DISCARD_URGENT -> false;
      case SHUTDOWN -> {
        int directions =
            call.integer(1) == 0
                ? Endpoint.IN
                : call.integer(1) == 1 ? Endpoint.OUT : Endpoint.IN | Endpoint.OUT;
        StreamSocket stream = (StreamSocket) socket;
        yield stream.isConnected()
            ? change(Op.CLOSE, socket, directions, () -> stream.shutdown(directions))
            : 0;
      }
      case DISCONNECT ->
          change(Op.CLOSE, socket, Wire.NOTHING, ((PacketSocket) socket)::disconnect);
      case AVAILABLE -> {
        network.perform(Op.RECEIVE, socket, () -> Wire.NOTHING);
        yield socket.available();
      }
      case LOCAL_HOST -> Hosts.plain(socket.local().getAddress());
      case LOCAL_PORT -> socket.local().getPort();
      case LOCAL_PATH -> ((StreamSocket) socket).path.getBytes(StandardCharsets.UTF_8);
      case REMOTE_HOST -> Hosts.plain(socket.remote().getAddress());
      case REMOTE_PORT -> socket.remote().getPort();
      case GET_OPTION, SET_OPTION, OTHER_OPTION -> SocketOptions.call(call, socket, twins);
      case PEER_USER -> SocketOptions.peerUser();
      case MULTICAST -> twins.callOutside((PacketSocket) socket, call);
      default -> throw Errno.INVALID.raise();
    };
  }

  /** For an operation that cannot fail. Returns the detail. */
  private int change(Op op, Endpoint endpoint, int detail, Runnable action) throws Errno.Failure {
    return network.perform(
        op,
        endpoint,
        () -> {
          action.run();
          return detail;
        });
  }

  /** Takes a count or a {@link Wire} detail, and returns what the JDK expects for it. */
  private int transferred(int result) {
    if (result == Wire.NOTHING) {
      return Call.UNAVAILABLE;
    }
    io.context.usedOutside();
    return result == Wire.END ? Call.END : result;
  }

  private void close(Endpoint endpoint) throws Errno.Failure {
    if (endpoint instanceof Socket && !endpoint.isClosing()) {
      change(Op.CLOSE, endpoint, 0, endpoint::close);
    } else {
      endpoint.close();
      network.touch();
    }
    twins.noteClose(endpoint);
  }

  private @Nullable Object receive(Call call, Endpoint endpoint) throws Throwable {
    if (endpoint instanceof EventCounter counter) {
      counter.set(false);
      network.touch();
      return true;
    } else if (endpoint instanceof PacketSocket socket
        && socket.isEmpty()
        && twins.visited(socket) != null) {
      return twins.callOutside(socket, call);
    }
    if (call.kind == SystemCall.RECEIVE_FROM && !call.flag(4)) {
      ((PacketSocket) endpoint).forgetRefusal();
    }
    boolean drains = call.kind == SystemCall.DRAIN || call.kind == SystemCall.DRAIN_ONE;
    int count =
        transferred(
            network.perform(
                Op.RECEIVE,
                endpoint,
                () -> endpoint.read(drains ? new OneByte(0) : NativeBytes.of(call))));
    if (call.kind == SystemCall.RECEIVE_FROM && endpoint instanceof PacketSocket socket) {
      if (count >= 0) {
        Structs.putAddress(call.wide(3), socket.source(), socket.isDual());
      }
      return count;
    } else if (call.kind == SystemCall.DRAIN) {
      return count > 0 && receive(call, endpoint) != null;
    }
    return call.count(count == 0 ? Call.END : drains ? Math.max(0, count) : count);
  }

  private @Nullable Object send(Call call, PacketSocket socket) throws Throwable {
    InetSocketAddress target = Structs.address(call.wide(3));
    return twins.isInside(target)
        ? transferred(
            network.perform(Op.SEND, socket, () -> socket.send(NativeBytes.of(call), target)))
        : twins.callOutside(socket, call);
  }

  private @Nullable Object bind(Call call, Socket socket) throws Throwable {
    if (call.kind == SystemCall.UNIX_BIND) {
      StreamSocket stream = (StreamSocket) socket;
      stream.path = new String((byte[]) call.get(1), StandardCharsets.UTF_8);
      change(Op.BIND, socket, 0, () -> {});
      twins.bindPath(socket, call, fileOf(stream.path));
      paths.put(fileOf(stream.path), stream);
      return null;
    }
    boolean listens = call.kind == SystemCall.LISTEN;
    network.perform(
        listens ? Op.LISTEN : Op.BIND,
        socket,
        () -> {
          if (listens) {
            ((StreamSocket) socket).listen(call.integer(1));
          } else {
            socket.bind((InetAddress) call.get(3), call.integer(4));
          }
          return 0;
        });
    if (listens) {
      twins.noteListen(socket, call);
    } else {
      twins.noteBind(socket, call);
    }
    return null;
  }

  private static Path fileOf(String path) {
    return Path.of(path).toAbsolutePath().normalize();
  }

  private @Nullable Object connect(Call call, Socket socket) throws Throwable {
    InetAddress host = (InetAddress) call.get(2);
    int port = call.integer(3);
    if (socket instanceof PacketSocket packets) {
      if (!twins.isInside(new InetSocketAddress(host, port))) {
        return twins.leaveModel(socket, call);
      }
      return network.perform(Op.CONNECT, socket, () -> packets.connect(host, port));
    }
    Object answer =
        twins.isInside(network.tcp, host, port)
            ? null
            : twins.connect(socket, call, Hosts.isHere(host));
    if (answer != null) {
      return answer;
    }
    StreamSocket stream = (StreamSocket) socket;
    // Even on loopback, a socket that does not block hears the answer only later.
    int made =
        network.perform(
            Op.CONNECT,
            socket,
            () -> {
              stream.connect(host, port);
              return stream.isBlocking && stream.finishConnect() ? 1 : 0;
            });
    return made == 1 ? 1 : Call.UNAVAILABLE;
  }

  private @Nullable Object connectPath(Call call, StreamSocket socket) throws Throwable {
    socket.peerPath = new String((byte[]) call.get(1), StandardCharsets.UTF_8);
    Path file = fileOf(socket.peerPath);
    int made =
        network.perform(
            Op.CONNECT,
            socket,
            () -> {
              StreamSocket listener = paths.get(file);
              if (listener == null || !Files.exists(file)) {
                return Wire.NOTHING;
              }
              socket.connect(listener);
              return socket.finishConnect() ? 1 : 0;
            });
    return made == Wire.NOTHING
        ? twins.connect(socket, call, false)
        : (Object) (made == 1 ? 1 : Call.UNAVAILABLE);
  }

  private Object accept(Call call, StreamSocket listener) throws Throwable {
    StreamSocket[] accepted = {listener};
    int client =
        network.perform(
            Op.ACCEPT,
            listener,
            () -> {
              accepted[0] = Objects.requireNonNullElse(listener.accept(), listener);
              return accepted[0] == listener ? Wire.NOTHING : accepted[0].client();
            });
    if (client == Wire.NOTHING) {
      FileDescriptor door = listener.isClosing() ? null : twins.visited(listener);
      return door == null ? Call.UNAVAILABLE : io.real.accept(call.on(door));
    }
    StreamSocket socket = accepted[0];
    twins.noteAccepted(socket, listener);
    Descriptors.setNumber((FileDescriptor) call.get(1), socket.number);
    ((Object[]) call.get(2))[0] =
        call.kind == SystemCall.UNIX_ACCEPT
            ? socket.peerPath.getBytes(StandardCharsets.UTF_8)
            : new InetSocketAddress(
                Hosts.plain(socket.remote().getAddress()), socket.remote().getPort());
    return transferred(1);
  }

  private int interest(Call call, @Nullable Endpoint selector) throws Errno.Failure {
    int descriptor = call.integer(2);
    int events = call.integer(1) == DELETE ? 0 : call.integer(3);
    if (!(selector instanceof Poller poller)) {
      if (call.number() < Network.FIRST_NUMBER) {
        io.context.strayed();
      }
      return BAD_DESCRIPTOR;
    }
    Endpoint endpoint =
        descriptor >= Network.FIRST_NUMBER
            ? network.get(descriptor)
            : events == 0 && !io.real.has(descriptor)
                ? null
                : io.real.endpointFor(descriptor, network);
    if (endpoint == null || call.integer(1) != ADD && !poller.watches(endpoint)) {
      return endpoint == null ? BAD_DESCRIPTOR : NO_ENTRY;
    }
    if (endpoint instanceof EventCounter) {
      poller.watch(endpoint, descriptor, events);
    } else {
      change(
          Op.INTEREST,
          endpoint,
          events & (Endpoint.IN | Endpoint.OUT),
          () -> poller.watch(endpoint, descriptor, events));
    }
    return 0;
  }

  private static final class OneByte implements Bytes {
    private final byte value;
    private int remaining = 1;

    OneByte(int value) {
      this.value = (byte) value;
    }

    @Override
    public int remaining() {
      return remaining;
    }

    @Override
    public byte[] take(int count) {
      remaining = 0;
      return new byte[] {value};
    }

    @Override
    public void put(byte[] from, int offset, int count) {
      remaining = 0;
    }
  }
}
