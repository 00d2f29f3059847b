package dev.serialize.internal.io;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.net.Socket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options of the model's sockets. It acts on a few, and has the kernel answer for the rest. */
final class SocketOptions {
  private static final int SOCKET_LEVEL = 1;

  private SocketOptions() {}

  private static Socket.@Nullable Setting settingOf(Call call) {
    return switch (call.integer(2) == SOCKET_LEVEL ? call.integer(3) : 0) {
      case 2 -> Socket.Setting.REUSE_ADDRESS;
      case 7 -> Socket.Setting.SEND_BUFFER;
      case 8 -> Socket.Setting.RECEIVE_BUFFER;
      case 10 -> Socket.Setting.URGENT_INLINE;
      case 13 -> Socket.Setting.LINGER;
      case 15 -> Socket.Setting.REUSE_PORT;
      default -> null;
    };
  }

  static @Nullable Object call(Call call, Socket socket, Twins twins) throws Throwable {
    Socket.Setting setting = call.kind == SystemCall.OTHER_OPTION ? null : settingOf(call);
    if (call.kind == SystemCall.SET_OPTION) {
      if (setting != null) {
        socket.set(setting, call.integer(4));
      }
      twins.noteSetUp(socket, call);
      return null;
    } else if (setting != null) {
      return socket.get(setting);
    }
    Object answer = twins.ask(socket, call);
    if (call.site.method.startsWith("set")) {
      twins.noteSetUp(socket, call);
    }
    return answer;
  }

  /** The peer of a Unix domain socket is this process. */
  static long peerUser() throws IOException {
    Map<String, Object> ids = Files.readAttributes(Path.of("/proc/self"), "unix:uid,gid");
    return (long) (Integer) requireNonNull(ids.get("uid")) << 32
        | (Integer) requireNonNull(ids.get("gid"));
  }
}
