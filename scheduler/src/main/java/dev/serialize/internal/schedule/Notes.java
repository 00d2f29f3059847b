package dev.serialize.internal.schedule;

import java.util.List;

/**
 * What was known of a failure when its schedule was saved. A replay makes one run, and so cannot
 * find a cause itself.
 *
 * @param group the signature of the failure, or the empty string
 * @param cause its title, or the empty string
 * @param orders the lines that compare the failing order with a passing one
 * @param events how many events the run had, followed by the indexes of those that decide
 */
public record Notes(
    String group, String cause, List<String> hints, List<String> orders, List<Integer> events) {
  public static final Notes NONE = new Notes("", "", List.of(), List.of(), List.of());

  /** Whether a failure with this signature may be the one that was saved, on whichever line. */
  public boolean mayBe(String signature) {
    return group.isEmpty() || withoutLines(group).equals(withoutLines(signature));
  }

  private static String withoutLines(String signature) {
    return signature.replaceAll(":\\d+", "");
  }
}
