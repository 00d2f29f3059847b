package dev.serialize.internal.net;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Wire;
import dev.serialize.internal.text.Text;

/** Puts the operations of the network into words. Each is the rest of a sentence about a thread. */
final class Phrases {
  private Phrases() {}

  /** Takes the name of what the operation is aimed at. */
  static String of(Endpoint endpoint, String name, Op op, long detail) {
    String bytes = detail >= 0 ? Text.count(detail, "byte") + " " : "";
    Errno error = Errno.ofDetail(detail);
    String phrase =
        switch (op) {
          case BIND ->
              detail == Wire.PENDING
                  ? "binds a socket"
                  : "binds " + (endpoint instanceof Socket socket ? socket.ownName() : name);
          case LISTEN -> "listens on " + name;
          case CONNECT -> "connects to " + name;
          case ACCEPT ->
              "accepts "
                  + (detail > 0 ? StreamSocket.clientName(detail, name) : "a client of " + name);
          case SEND ->
              endpoint instanceof EventCounter
                  ? "wakes a selector"
                  : "sends " + bytes + "to " + name;
          case RECEIVE ->
              detail == Wire.END
                  ? "finds the end of the input from " + name
                  : "receives " + bytes + "from " + name;
          case CLOSE -> closing(endpoint, detail) + name;
          case INTEREST -> interest(name, detail);
          default -> detail > 0 ? "selects " + Text.count(detail, "event") : "selects";
        };
    return error == null ? phrase : phrase + ": " + error.text;
  }

  private static String closing(Endpoint endpoint, long detail) {
    if (detail == Endpoint.IN || detail == Endpoint.OUT) {
      return detail == Endpoint.IN ? "ends its input from " : "ends its output to ";
    }
    return endpoint instanceof StreamSocket socket && socket.isClientOrAccepted()
        ? "closes its connection to "
        : "closes ";
  }

  private static String interest(String name, long events) {
    if (events <= 0) {
      return (events == 0 ? "stops watching " : "changes its interest in ") + name;
    }
    boolean reads = (events & Endpoint.IN) != 0;
    boolean writes = (events & Endpoint.OUT) != 0;
    return "watches "
        + name
        + " for "
        + (reads && writes ? "input and output" : reads ? "input" : "output");
  }

  static String ofWait(Endpoint endpoint, Op op) {
    return switch (op) {
          case CONNECT -> "waits to connect to ";
          case ACCEPT -> "waits for a client of ";
          case SEND -> "waits for room to send to ";
          case RECEIVE -> "waits to receive from ";
          default -> "waits in ";
        }
        + endpoint.name();
  }
}
