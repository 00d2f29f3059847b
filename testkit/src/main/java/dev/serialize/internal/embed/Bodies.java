package dev.serialize.internal.embed;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.options.Options;
import dev.serialize.internal.result.Finding;
import dev.serialize.internal.session.Subject;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the caller's lambda again among the rewritten copies of its classes. */
public final class Bodies {
  private static final Map<String, Integer> USES = new ConcurrentHashMap<>();

  private Bodies() {}

  /** How to run the copy of the caller's code that a run has been given. */
  public interface Call<T> {
    void run(T code) throws Throwable;
  }

  public static <T> SearchResult search(Options options, Class<T> type, T body, Call<T> call) {
    Copy copy = new Copy(body);
    Subject.Test subject = loader -> () -> call.run(type.cast(requireNonNull(copy.in(loader))));
    String name = nameFor(body);
    return new Searches(options)
        .conduct(body.getClass().getClassLoader(), subject, name, () -> false, Bodies::replayLines);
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
