package dev.serialize.internal.experiment;

import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.JdkObject;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lets no other thread run while one is inside a window. */
public final class NoSwitch implements Remedy {
  /**
   * The steps of any thread from one of the program's operations through another.
   *
   * @param steps how many there were in the failing run. A thread that takes another way is let go
   *     after twice as many
   * @param passes how often the thread came by the closing site on its way, which may be in a
   *     method that has many callers
   * @param sleeps whether the thread slept in it. The others then wait through that too
   * @param inside a JDK class on which every single call is a window too, or the empty string
   */
  public record Window(
      Site opening, Site closing, int steps, int passes, boolean sleeps, String inside) {}

  private static final int SLACK_STEPS = 20;

  private final List<Window> windows;
  private @Nullable Task last;

  /** For each window: the steps that the last thread may still take in it. */
  private final int[] stepsLeft;

  /** And how often it has left the closing site behind. */
  private final int[] passes;

  private Site lastSite = Site.NONE;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  public NoSwitch(List<Window> windows) {
    this.windows = List.copyOf(windows);
    stepsLeft = new int[windows.size()];
    passes = new int[windows.size()];
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
  }

  @Override
  public Task steer(Candidates candidates, Task wanted) {
    Task next = wanted;
    boolean isKept = false;
    if (last != null && isInWindow(last)) {
      if (last.isEnabled() && last.op != Op.SPIN) {
        next = last;
        isKept = true;
      } else if (last.op == Op.SLEEP
          && last.hasTimer()
          && IntStream.range(0, stepsLeft.length)
              .anyMatch(i -> stepsLeft[i] > 0 && windows.get(i).sleeps)) {
        return scheduler.clockTask;
      }
    }
    if (next.id != Task.CLOCK && !isKept && opensWindow(next)) {
      // A lock that another thread holds could still stop it halfway, so that one finishes first.
      Task holder =
          Remedy.anyThread(
              candidates, task -> !task.locks.isEmpty() && !task.isIdle() && !opensWindow(task));
      next = holder != null ? holder : next;
    }
    if (next.id != Task.CLOCK) {
      note(next);
    }
    return next;
  }

  private boolean opensWindow(Task task) {
    for (Window window : windows) {
      if (task.outerSite() == window.opening) {
        return true;
      }
    }
    return false;
  }

  private boolean isInWindow(Task task) {
    JdkObject object = task.site.inside && task.target != null ? task.target.whole : null;
    boolean inside = false;
    for (int i = 0; i < windows.size(); i++) {
      Window window = windows.get(i);
      if (lastSite == window.closing
          && task.outerSite() != window.closing
          && ++passes[i] > window.passes) {
        stepsLeft[i] = 0;
      }
      inside |= stepsLeft[i] > 0 || object != null && object.className.equals(window.inside);
    }
    return inside;
  }

  private void note(Task next) {
    for (int i = 0; i < windows.size(); i++) {
      Window window = windows.get(i);
      stepsLeft[i] = next == last ? Math.max(0, stepsLeft[i] - 1) : 0;
      if (next.outerSite() == window.opening) {
        stepsLeft[i] = 2 * window.steps + SLACK_STEPS;
        passes[i] = 0;
      }
    }
    last = next;
    lastSite = next.outerSite();
  }
}
