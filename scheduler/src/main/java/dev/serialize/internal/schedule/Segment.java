package dev.serialize.internal.schedule;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a schedule in which one thread runs, or the clock jumps.
 *
 * @param thread the id of the task, or {@link Task#CLOCK}
 * @param op the operation that the thread stops before; null if it runs to its end or the run's
 * @param place where that operation is, as {@code File.java:17}
 * @param count which of the thread's arrivals there in this segment it is, from 1
 * @param decisions how the choices within it went, where the default may not do
 * @param anchor what a replay goes by, in place of the line; null in a file before version 3
 */
public record Segment(
    int thread,
    String name,
    @Nullable Op op,
    String place,
    int count,
    List<Decision> decisions,
    @Nullable Anchor anchor) {
  public static final Segment TICK = new Segment(Task.CLOCK, "", null, "", 0, List.of());

  public Segment(
      int thread, String name, @Nullable Op op, String place, int count, List<Decision> decisions) {
    this(thread, name, op, place, count, decisions, null);
  }

  Segment with(@Nullable Anchor other) {
    return new Segment(thread, name, op, place, count, decisions, other);
  }

  static Site siteOf(Task task) {
    return task.site == Site.NONE ? task.programSite : task.site;
  }

  static String ordinal(int count) {
    int last = count % 100 / 10 == 1 ? 0 : count % 10;
    return count + (last == 1 ? "st" : last == 2 ? "nd" : last == 3 ? "rd" : "th");
  }

  /** The place by which segments know a task's pending operation. No source map applies. */
  static String placeOf(Task task) {
    Site site = siteOf(task);
    return site.line > 0 ? site.file + ":" + site.line : site.file;
  }

  /** Its line in a schedule file. */
  @Override
  public String toString() {
    if (thread == Task.CLOCK) {
      return "clock to the next timer";
    }
    String head = "thread " + thread + " " + Text.quote(name);
    if (op == null) {
      return head + " to the end";
    }
    return head
        + " until its "
        + ordinal(count)
        + " "
        + op.label()
        + (place.isEmpty() ? "" : " at " + Text.escape(place));
  }
}
