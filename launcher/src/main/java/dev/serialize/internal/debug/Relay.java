package dev.serialize.internal.debug;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens for one debugger on the loopback interface, and passes its packets to and fro. */
public final class Relay implements AutoCloseable {
  private static final byte[] HANDSHAKE = "JDWP-Handshake".getBytes(UTF_8);
  private static final int DISPOSE = 0x0106;
  private static final int POLL_MILLIS = 200;
  private static final int HANDSHAKE_MILLIS = 10_000;

  private final InetAddress loopback = InetAddress.getLoopbackAddress();
  private final ServerSocket forDebugger;
  private final ServerSocket forJvm;
  private final Consumer<String> say;

  /** Port 0 is any that is free. */
  public Relay(int port, Consumer<String> say) throws IOException {
    this.say = say;
    try {
      forDebugger = new ServerSocket(port, 0, loopback);
    } catch (IOException e) {
      throw new UsageException(
          "cannot listen on port " + port + ": " + e.getMessage() + "; choose another with --port",
          e);
    }
    forJvm = new ServerSocket(0, 0, loopback);
  }

  /** The option with which the JVM comes to us, and waits. */
  public String jvmOption() {
    return "-agentlib:jdwp=transport=dt_socket,server=n,suspend=y,address=" + address(forJvm);
  }

  private String address(ServerSocket socket) {
    return loopback.getHostAddress() + ":" + socket.getLocalPort();
  }

  /** Returns when the debugger has left or the JVM has ended. */
  public void serve(Process process) throws IOException, InterruptedException {
    try (Socket jvm = accept(forJvm, process)) {
      if (jvm == null) {
        return;
      }
      jvm.getOutputStream().write(HANDSHAKE);
      if (!shakesHands(jvm)) {
        throw new IOException("the JVM does not speak JDWP");
      }
      say.accept("waiting for a debugger on " + address(forDebugger));
      try (Socket debugger = acceptDebugger(process)) {
        close();
        if (debugger != null && !connect(debugger, jvm)) {
          say.accept("inconclusive: the debugger left while it was calling a method");
          process.destroyForcibly();
        }
      }
    }
  }

  /** Whatever else knocks, such as a script that waits for the port to open, is turned away. */
  private @Nullable Socket acceptDebugger(Process process) throws IOException {
    while (true) {
      Socket socket = accept(forDebugger, process);
      if (socket == null) {
        return null;
      }
      if (shakesHands(socket)) {
        socket.getOutputStream().write(HANDSHAKE);
        return socket;
      }
      socket.close();
    }
  }

  private static @Nullable Socket accept(ServerSocket server, Process process) throws IOException {
    server.setSoTimeout(POLL_MILLIS);
    while (process.isAlive()) {
      try {
        Socket socket = server.accept();
        socket.setTcpNoDelay(true);
        return socket;
      } catch (SocketTimeoutException e) {
        // Time to look at the process again.
      }
    }
    return null;
  }

  private static boolean shakesHands(Socket socket) {
    try {
      socket.setSoTimeout(HANDSHAKE_MILLIS);
      byte[] greeting = socket.getInputStream().readNBytes(HANDSHAKE.length);
      socket.setSoTimeout(0);
      return Arrays.equals(greeting, HANDSHAKE);
    } catch (IOException e) {
      return false;
    }
  }

  /** Returns whether the run can go on without the debugger. */
  private static boolean connect(Socket debugger, Socket jvm)
      throws IOException, InterruptedException {
    Debuggee debuggee = new Debuggee(jvm.getOutputStream());
    Evaluations evaluations = new Evaluations(debuggee);
    AtomicBoolean jvmLeft = new AtomicBoolean();
    Thread replies =
        new Thread(
            () -> {
              passReplies(jvm, debugger, debuggee, evaluations);
              jvmLeft.set(true);
              debuggee.disconnected();
              hangUp(debugger);
            },
            "serialize-jdwp");
    replies.setDaemon(true);
    replies.start();
    try {
      while (true) {
        Packet command = Packet.read(debugger.getInputStream());
        if (command.code() == DISPOSE && !evaluations.awaitEnd()) {
          return false;
        }
        evaluations.before(command);
        debuggee.send(command);
      }
    } catch (IOException left) {
      return jvmLeft.get() || evaluations.awaitEnd();
    }
  }

  private static void passReplies(
      Socket jvm, Socket debugger, Debuggee debuggee, Evaluations evaluations) {
    try {
      while (true) {
        Packet packet = Packet.read(jvm.getInputStream());
        if (!debuggee.claims(packet)) {
          evaluations.after(packet);
          pass(packet, debugger);
        }
      }
    } catch (IOException ended) {
      // The JVM has ended, or has been told that the debugger is gone.
    }
  }

  private static void pass(Packet packet, Socket debugger) {
    try {
      debugger.getOutputStream().write(packet.bytes);
    } catch (IOException left) {
      // The end of a call that it began must still be awaited.
    }
  }

  private static void hangUp(Socket debugger) {
    try {
      debugger.close();
    } catch (IOException alreadyGone) {
      // Nobody is left to tell.
    }
  }

  @Override
  public void close() throws IOException {
    forDebugger.close();
    forJvm.close();
  }
}
