package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.MonitorHooks;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Sites;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Monitors, from the bridge to the model. */
final class MonitorHandler implements MonitorHooks.Handler {
  @Override
  public void enter(Object object, int number, boolean method) {
    Run run = Run.current;
    Site site = Sites.get(number);
    Task task = run.task(site);
    Shadow monitor = run.shadows.of(object);
    run.scheduler.monitors.enter(task, monitor, site);
    if (method) {
      run.running.methodMonitors.add(monitor);
    }
  }

  @Override
  public void exit(@Nullable Object object, int number) {
    Run run = Run.current;
    Task task = run.task();
    List<Shadow> methods = run.running.methodMonitors;
    Shadow monitor =
        object != null
            ? run.shadows.of(object)
            : methods.isEmpty() ? null : methods.remove(methods.size() - 1);
    // Only a stack overflow inside the agent leaves the two unbalanced, and that is on its way out.
    if (monitor != null && monitor.owner() == task) {
      run.scheduler.monitors.exit(task, monitor, Sites.get(number));
    }
  }

  @Override
  public void enterJdk(Object object, int number) {
    Run run = Run.current;
    if (run.isOver() && isHeldBySuspended(run, object)) {
      throw run.scheduler.end(run.ending());
    }
    CodeSite place = number == 0 ? null : Sites.get(number);
    Shadow monitor =
        run.isOver()
            ? null
            : place == null || place.inside ? run.shadows.find(object) : run.shadows.of(object);
    if (monitor != null) {
      Site site =
          place == null
              ? Site.NONE
              : place.inside ? InsideHandler.beforeMonitor(run, monitor, place) : place;
      run.scheduler.monitors.enter(run.task(site), monitor, site);
    }
    run.running.pushJdkMonitor(monitor != null ? monitor : object);
  }

  /**
   * Threads unwind one after another, and the JDK's {@code finally} blocks run. One of those would
   * block for real on a monitor whose owner has not had its turn.
   */
  private static boolean isHeldBySuspended(Run run, Object object) {
    Shadow monitor = run.shadows.find(object);
    Task owner = monitor == null ? null : monitor.owner();
    return owner != null && owner != run.running.task && ProgramThread.of(owner).isSuspended();
  }

  @Override
  public void exitJdk() {
    Run run = Run.current;
    Shadow monitor = run.running.popJdkMonitor();
    if (monitor != null && !run.isOver() && monitor.owner() == run.running.task) {
      OpaqueCalls.leavesMonitor(run, monitor);
      run.scheduler.monitors.release(run.running.task, monitor, Site.NONE);
    }
  }

  @Override
  public Object token() {
    return Run.current.running;
  }

  @Override
  public boolean await(Object object, long nanos) {
    Run run = Run.current;
    Site site = run.armed(Op.WAIT);
    Task task = run.task(site);
    return run.scheduler.monitors.await(task, owned(run, task, object), nanos, site);
  }

  @Override
  public void signal(Object object, boolean all) {
    Run run = Run.current;
    if (run.isOver()) {
      return;
    }
    Site site = run.armed(Op.NOTIFY);
    Task task = run.task(site);
    if (Thread.holdsLock(object)) {
      object.notifyAll(); // A thread outside the run may wait on a monitor of the JDK's.
    }
    Shadow monitor = owned(run, task, object);
    if (all) {
      run.scheduler.monitors.notifyAll(task, monitor, site);
    } else {
      run.scheduler.monitors.notifyOne(task, monitor, site);
    }
  }

  private static Shadow owned(Run run, Task task, Object object) {
    Shadow monitor = run.shadows.of(object);
    if (monitor.owner() != task) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    return monitor;
  }

  @Override
  public boolean holds(Object object) {
    Run run = Run.current;
    Task task = run.task();
    Shadow monitor = run.shadows.find(object);
    return monitor != null && monitor.owner() == task;
  }

  @Override
  public void signalFromOutside(Object object) {
    Run run = Run.published();
    if (run != null) {
      run.scheduler.outside.post(Op.NOTIFY_ALL, object);
    }
  }
}
