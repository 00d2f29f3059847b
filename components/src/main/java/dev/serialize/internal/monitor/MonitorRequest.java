package dev.serialize.internal.monitor;

import java.util.List;

/**
 * What {@code serialize monitor} is asked to explore.
 *
 * @param creation such as {@code Buffer(2)}
 * @param calls such as {@code put(1),take}; empty for all methods
 * @param protocol such as {@code enter:exit}; empty to go by the names, or {@link #NONE}
 * @param strict whether every exception is an error
 */
public record MonitorRequest(
    String creation, String calls, String protocol, int many, boolean strict) {
  public static final String NONE = "none";

  /** The first arguments of {@link PathMain}. */
  List<String> words() {
    return List.of(creation, "calls=" + calls, "protocol=" + protocol);
  }

  static MonitorRequest ofWords(List<String> words) {
    return new MonitorRequest(
        words.get(0),
        words.get(1).substring("calls=".length()),
        words.get(2).substring("protocol=".length()),
        2,
        true);
  }

  MonitorRequest withProtocol(String other) {
    return new MonitorRequest(creation, calls, other, many, strict);
  }
}
