package dev.serialize.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What Linux lists of the ports of this machine. */
final class KernelPorts {
  /** The states of a socket that listens, and of a datagram socket with and without a peer. */
  private static final Map<String, List<String>> SERVING =
      Map.of("tcp", List.of("0A"), "udp", List.of("01", "07"));

  private KernelPorts() {}

  /** Takes {@code tcp} or {@code udp}. True also if the kernel does not tell. */
  static boolean isServed(String protocol, int port) {
    String ending = ":%04X".formatted(port);
    for (String table : List.of(protocol, protocol + "6")) {
      try {
        for (String line : Files.readAllLines(Path.of("/proc/net", table))) {
          String[] fields = line.strip().split(" +", 5);
          if (fields[1].endsWith(ending)
              && requireNonNull(SERVING.get(protocol)).contains(fields[3])) {
            return true;
          }
        }
      } catch (IOException unreadable) {
        return table.equals(protocol);
      }
    }
    return false;
  }
}
