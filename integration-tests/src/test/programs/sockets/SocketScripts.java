import java.io.*;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;

/**
 * Makes random calls on sockets from one thread, and prints what each returns or throws. Takes the
 * first seed and a count. The output must be the same on the model as on the kernel.
 */
public class SocketScripts {
  static final InetAddress HERE = InetAddress.getLoopbackAddress();
  static final List<Closeable> OPEN = new ArrayList<>();
  static final Map<Integer, String> PORTS = new HashMap<>();
  static final StringBuilder OUT = new StringBuilder();
  static Random random;

  interface Call { Object make() throws Exception; }

  /** One end of a connection, through one of the JDK's APIs. */
  interface End {
    Object read(int length) throws Exception;
    Object write(byte[] bytes) throws Exception;
    Object look() throws Exception;
    void shutdown(boolean input) throws Exception;
    void close(boolean abruptly) throws Exception;
  }

  public static void main(String[] args) throws Exception {
    long first = Long.parseLong(args[0]);
    for (long seed = first; seed < first + Long.parseLong(args[1]); seed++) {
      random = new Random(seed * 7919);
      OUT.append("script ").append(seed).append('\n');
      switch ((int) (seed % 8)) {
        case 0, 1, 2 -> connection();
        case 3 -> unix();
        case 4 -> listeners();
        case 5 -> datagrams();
        case 6 -> pipe();
        default -> { options(); flood(); }
      }
      for (Closeable open : OPEN) open.close();
      OPEN.clear();
      PORTS.clear();
    }
    System.out.print(OUT);
  }

  static <T extends Closeable> T keep(T open) { OPEN.add(open); return open; }

  static void show(String what, Call call) {
    Object result;
    try {
      result = call.make();
    } catch (Exception e) {
      Throwable thrown = e instanceof ExecutionException ? e.getCause() : e;
      result = thrown.getClass().getName() + ": " + thrown.getMessage();
    }
    OUT.append("  ").append(what).append(": ").append(result).append('\n');
  }

  static String name(SocketAddress address) {
    if (!(address instanceof InetSocketAddress inet)) return String.valueOf(address);
    return inet.getAddress() + " " + PORTS.computeIfAbsent(inet.getPort(), port -> "port" + PORTS.size());
  }

  static byte[] bytes(int most) {
    byte[] bytes = new byte[1 + random.nextInt(most)];
    random.nextBytes(bytes);
    return bytes;
  }

  static String content(int count, byte[] bytes) {
    return count <= 0 ? "" + count : count + " #" + Arrays.hashCode(Arrays.copyOf(bytes, count));
  }

  static int ready(SelectableChannel channel) throws IOException {
    try (Selector selector = Selector.open()) {
      SelectionKey key = channel.register(selector, channel.validOps() & ~SelectionKey.OP_CONNECT);
      selector.selectNow();
      return key.readyOps();
    }
  }

  static End of(Socket socket) throws IOException {
    keep(socket).setSoTimeout(2);
    socket.setTcpNoDelay(true);
    InputStream in = socket.getInputStream();
    OutputStream out = socket.getOutputStream();
    return new End() {
      public Object read(int length) throws Exception {
        byte[] into = new byte[length];
        for (int tries = 1; ; tries++) {
          // On a busy machine the time can run out before the JDK has looked.
          try { return content(in.read(into), into); } catch (SocketTimeoutException e) { if (tries == 3) throw e; }
        }
      }
      public Object write(byte[] bytes) throws Exception { out.write(bytes); return "written"; }
      public Object look() throws Exception { return in.available(); }
      public void shutdown(boolean input) throws Exception { if (input) socket.shutdownInput(); else socket.shutdownOutput(); }
      public void close(boolean abruptly) throws Exception { if (abruptly) socket.setSoLinger(true, 0); socket.close(); }
    };
  }

  static End of(SocketChannel channel) throws IOException {
    keep(channel).configureBlocking(false);
    if (channel.supportedOptions().contains(StandardSocketOptions.TCP_NODELAY)) channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    return new End() {
      public Object read(int length) throws Exception {
        byte[] into = new byte[length];
        int half = length / 2;
        return content(random.nextBoolean() ? channel.read(ByteBuffer.wrap(into))
            : (int) channel.read(new ByteBuffer[] {ByteBuffer.wrap(into, 0, half), ByteBuffer.wrap(into, half, length - half)}), into);
      }
      public Object write(byte[] bytes) throws Exception {
        return random.nextBoolean() ? channel.write(ByteBuffer.wrap(bytes)) : channel.write(new ByteBuffer[] {ByteBuffer.wrap(bytes), ByteBuffer.wrap(bytes)});
      }
      public Object look() throws Exception { return ready(channel); }
      public void shutdown(boolean input) throws Exception { if (input) channel.shutdownInput(); else channel.shutdownOutput(); }
      public void close(boolean abruptly) throws Exception { if (abruptly) channel.setOption(StandardSocketOptions.SO_LINGER, 0); channel.close(); }
    };
  }

  /** A read that finds nothing stays pending, so this end only writes and closes. */
  static End of(AsynchronousSocketChannel channel) throws IOException {
    keep(channel).setOption(StandardSocketOptions.TCP_NODELAY, true);
    return new End() {
      public Object read(int length) { return "skipped"; }
      public Object write(byte[] bytes) throws Exception { return channel.write(ByteBuffer.wrap(bytes)).get(); }
      public Object look() throws Exception { return name(channel.getRemoteAddress()); }
      public void shutdown(boolean input) throws Exception { if (input) channel.shutdownInput(); else channel.shutdownOutput(); }
      public void close(boolean abruptly) throws Exception { channel.close(); }
    };
  }

  static void play(End... ends) {
    for (int i = 0; i < 16; i++) {
      int side = random.nextInt(2);
      End end = ends[side];
      int draw = random.nextInt(20);
      if (draw < 7) show(side + " write", () -> end.write(bytes(200)));
      else if (draw < 13) show(side + " read", () -> end.read(2 + random.nextInt(300)));
      else if (draw < 16) show(side + " look", end::look);
      else if (draw < 18) show(side + " shutdown " + (draw == 16 ? "input" : "output"), () -> { end.shutdown(draw == 16); return "done"; });
      else show(side + " close " + draw, () -> { end.close(draw == 18 && random.nextBoolean()); return "done"; });
    }
  }

  static void connection() throws Exception {
    End client, server;
    ServerSocket listener = keep(random.nextBoolean() ? new ServerSocket() : ServerSocketChannel.open().socket());
    listener.bind(new InetSocketAddress(HERE, 0));
    SocketAddress address = listener.getLocalSocketAddress();
    int kind = random.nextInt(5);
    if (kind == 0) {
      AsynchronousSocketChannel channel = AsynchronousSocketChannel.open();
      channel.connect(address).get();
      client = of(channel);
    } else {
      client = kind < 3 ? of(SocketChannel.open(address)) : of(new Socket(HERE, listener.getLocalPort()));
    }
    Socket accepted = listener.accept();
    show("addresses", () -> name(accepted.getLocalSocketAddress()) + " " + name(accepted.getRemoteSocketAddress()));
    server = accepted.getChannel() == null ? of(accepted) : of(accepted.getChannel());
    play(client, server);
  }

  static void unix() throws Exception {
    Path file = Path.of("script.socket");
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of(file);
    show("no file", () -> keep(SocketChannel.open(address)));
    ServerSocketChannel listener = keep(ServerSocketChannel.open(StandardProtocolFamily.UNIX)).bind(address, 1);
    show("again", () -> keep(ServerSocketChannel.open(StandardProtocolFamily.UNIX)).bind(address));
    SocketChannel client = SocketChannel.open(address), server = listener.accept();
    show("addresses", () -> client.getLocalAddress() + "|" + client.getRemoteAddress() + "|" + server.getLocalAddress() + "|" + server.getRemoteAddress());
    show("user", () -> server.getOption(jdk.net.ExtendedSocketOptions.SO_PEERCRED));
    play(of(client), of(server));
    SocketChannel late = keep(SocketChannel.open(address));
    for (int i = 0; i < 2; i++) show("backlog", () -> ((SocketChannel) keep(SocketChannel.open(StandardProtocolFamily.UNIX)).configureBlocking(false)).connect(address));
    listener.close();
    show("unaccepted", () -> late.read(ByteBuffer.allocate(1)));
    show("closed", () -> keep(SocketChannel.open(address)));
    Files.delete(file);
  }

  static void listeners() throws Exception {
    ServerSocketChannel listener = keep(ServerSocketChannel.open());
    InetAddress host = InetAddress.getByName(random.nextBoolean() ? "127.0.0.1" : "127.0.0.2");
    listener.bind(new InetSocketAddress(host, 0), 1 + random.nextInt(2)).configureBlocking(false);
    int port = listener.socket().getLocalPort();
    List<SocketChannel> clients = new ArrayList<>();
    for (int i = 0; i < 14; i++) {
      InetSocketAddress target = new InetSocketAddress(random.nextInt(4) == 0 ? HERE : host, port);
      switch (random.nextInt(9)) {
        case 0, 1, 2 -> show("connect", () -> {
          SocketChannel client = keep(SocketChannel.open());
          client.configureBlocking(false);
          String result = client.connect(target) + " " + client.finishConnect();
          if (client.isConnected()) clients.add(client); else client.close();
          return result;
        });
        case 3 -> show("timed connect", () -> { keep(new Socket()).connect(target, 250); return "connected"; });
        case 4 -> show("accept", () -> { SocketChannel peer = listener.accept(); return peer == null ? null : ((InetSocketAddress) keep(peer).getRemoteAddress()).getAddress(); });
        case 5 -> show("ready", () -> ready(listener));
        case 6 -> show("bind", () -> { try (ServerSocket other = new ServerSocket()) { other.bind(target); return "bound"; } });
        case 7 -> clients.forEach(client -> show("read", () -> client.read(ByteBuffer.allocate(1))));
        default -> { if (i > 6) listener.close(); }
      }
    }
    show("foreign", () -> keep(new ServerSocket(0, 1, InetAddress.getByName("198.51.100.7"))));
  }

  static void datagrams() throws Exception {
    DatagramChannel[] ends = new DatagramChannel[3];
    SocketAddress[] addresses = new SocketAddress[3];
    for (int i = 0; i < 3; i++) {
      ends[i] = keep(random.nextBoolean() ? DatagramChannel.open() : DatagramChannel.open(StandardProtocolFamily.INET));
      ends[i].bind(new InetSocketAddress(HERE, 0)).configureBlocking(false);
      name(addresses[i] = ends[i].getLocalAddress());
    }
    for (int i = 0; i < 30; i++) {
      int side = random.nextInt(3), draw = random.nextInt(24);
      DatagramChannel end = ends[side];
      SocketAddress other = addresses[(side + 1 + random.nextInt(2)) % 3];
      byte[] into = new byte[1 + random.nextInt(60)];
      if (draw < 8) show(side + " send", () -> end.isConnected() ? end.write(ByteBuffer.wrap(bytes(50))) : end.send(ByteBuffer.wrap(bytes(50)), other));
      else if (draw < 13) show(side + " receive", () -> name(end.receive(ByteBuffer.wrap(into))) + " #" + Arrays.hashCode(into));
      else if (draw < 15) show(side + " read", () -> content(end.read(ByteBuffer.wrap(into)), into));
      else if (draw < 17) show(side + " look", () -> ready(end));
      else if (draw < 19) show(side + " connect", () -> name(end.connect(other).getLocalAddress()));
      else if (draw < 20) show(side + " empty", () -> end.send(ByteBuffer.allocate(0), end.isConnected() ? end.getRemoteAddress() : other));
      else if (draw < 21) show(side + " large", () -> end.send(ByteBuffer.allocate(65_520), end.isConnected() ? end.getRemoteAddress() : other));
      else if (draw < 22) show(side + " bind", () -> { new DatagramSocket(other).close(); return "bound"; });
      else if (draw < 23) show(side + " disconnect", () -> name(end.disconnect().getLocalAddress()));
      else end.close();
    }
    DatagramSocket plain = keep(new DatagramSocket(0, HERE));
    plain.setSoTimeout(2);
    show("timeout", () -> { plain.receive(new DatagramPacket(new byte[1], 1)); return "received"; });
  }

  static void pipe() throws Exception {
    Pipe pipe = Pipe.open();
    keep(pipe.source()).configureBlocking(false);
    keep(pipe.sink()).configureBlocking(false);
    for (int i = 0; i < 12; i++) {
      int draw = random.nextInt(12);
      byte[] into = new byte[1 + random.nextInt(300)];
      if (draw < 4) show("write", () -> pipe.sink().write(ByteBuffer.wrap(bytes(200))));
      else if (draw < 8) show("read", () -> content(pipe.source().read(ByteBuffer.wrap(into)), into));
      else if (draw < 10) show("look", () -> ready(draw == 8 ? pipe.source() : pipe.sink()));
      else (draw == 10 ? pipe.source() : pipe.sink()).close();
    }
  }

  static void options() throws Exception {
    SocketChannel channel = keep(SocketChannel.open());
    for (SocketOption<Boolean> option : List.of(StandardSocketOptions.SO_KEEPALIVE, StandardSocketOptions.SO_REUSEADDR, StandardSocketOptions.SO_REUSEPORT, StandardSocketOptions.TCP_NODELAY)) {
      show(option.name(), () -> channel.getOption(option) + " " + channel.setOption(option, random.nextBoolean()).getOption(option));
    }
    for (SocketOption<Integer> option : List.of(StandardSocketOptions.SO_SNDBUF, StandardSocketOptions.SO_RCVBUF, StandardSocketOptions.SO_LINGER, jdk.net.ExtendedSocketOptions.TCP_KEEPIDLE)) {
      show(option.name(), () -> channel.setOption(option, 1 << random.nextInt(17)).getOption(option));
    }
  }

  /** How much the buffers take is the kernel's business, but it is bounded and none of it is lost. */
  static void flood() throws Exception {
    ServerSocketChannel listener = keep(ServerSocketChannel.open()).bind(new InetSocketAddress(HERE, 0));
    SocketChannel client = keep(SocketChannel.open(listener.getLocalAddress())), server = keep(listener.accept());
    client.configureBlocking(false);
    long sent = 0, received = 0;
    for (int count = 1; count > 0 && sent < 1 << 26; sent += count) count = client.write(ByteBuffer.allocate(1 << 16));
    client.shutdownOutput();
    for (int count = 0; count >= 0; count = server.read(ByteBuffer.allocate(1 << 16))) received += count;
    OUT.append("  flood: ").append(sent > 1 << 20).append(sent < 1 << 24).append(sent == received).append('\n');
  }
}
