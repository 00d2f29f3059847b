package dev.serialize.internal.embed;

import dev.serialize.internal.agent.Attachment;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** What the public entry points share, which search code that the caller hands over. */
public final class Bodies {
  private static final Map<String, Integer> USES = new ConcurrentHashMap<>();

  private Bodies() {}

  /** Throws an {@link IllegalArgumentException} for bad usage, as the public API does. */
  public static <T> T refusingMisuse(Supplier<T> work) {
    try {
      return work.get();
    } catch (UsageException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Attaches the agent, and makes a search for a caller of the public API. */
  public static <T> T search(Supplier<T> search) {
    return refusingMisuse(
        () -> {
          Attachment.ensure();
          return search.get();
        });
  }

  /**
   * A name for the files of a search of the caller's code: its class, the method of that class that
   * is at work, and a number if this JVM has used both before.
   */
  public static String nameFor(Object code) {
    String type = code.getClass().getName().replaceFirst("\\$\\$Lambda.*", "");
    String name =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .filter(frame -> frame.getClassName().equals(type))
                        .reduce((inner, outer) -> outer)
                        .map(frame -> type + "." + frame.getMethodName())
                        .orElse(type));
    int count = USES.merge(name, 1, Integer::sum);
    return count == 1 ? name : name + "-" + count;
  }

  public static List<String> replayLines(Finding finding) {
    List<String> lines = new ArrayList<>();
    if (finding.steps.isEmpty()) {
      lines.add("add the options seed=" + finding.seed + ",runs=1");
    }
    if (!finding.schedule.isEmpty()) {
      lines.add("add the option replay=" + Text.plain(finding.schedule));
    }
    return lines;
  }
}
