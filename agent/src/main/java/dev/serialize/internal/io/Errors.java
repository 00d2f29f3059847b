package dev.serialize.internal.io;

import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.net.Errno;
import java.io.IOException;
import java.net.BindException;
import java.net.ConnectException;
import java.net.PortUnreachableException;
import java.net.SocketException;

/** Turns the model's errors into the exceptions that the JDK's native methods throw for them. */
final class Errors {
  private Errors() {}

  static Throwable of(Errno errno, Call call) throws Throwable {
    boolean isOfDatagram = call.site.caller.contains("Datagram");
    if (isOfDatagram && errno == Errno.REFUSED) {
      return new PortUnreachableException();
    }
    return switch (call.kind) {
      case READ, READ_MANY ->
          errno == Errno.RESET
              ? (Throwable) JdkAccess.method(JdkName.NEW_RESET).invoke("Connection reset")
              : new IOException(errno.text);
      case WRITE, WRITE_MANY, WRITE_ONE, SEND_URGENT -> new IOException(errno.text);
      default ->
          switch (errno) {
            case REFUSED, TIMED_OUT, NOT_CONNECTED -> new ConnectException(errno.text);
            case ADDRESS_IN_USE, NO_SUCH_ADDRESS -> new BindException(errno.text);
            default -> new SocketException(errno.text);
          };
    };
  }
}
