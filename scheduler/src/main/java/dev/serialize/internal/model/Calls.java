package dev.serialize.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;

/**
 * Calls on the JDK's thread-safe objects. Each is one operation on its object. The JDK's code then
 * runs without a switch, unless it parks, calls back into the program, or is open.
 */
public final class Calls {
  private final Scheduler scheduler;
  private boolean guarding;

  Calls(Scheduler scheduler) {
    this.scheduler = scheduler;
    guarding = scheduler.rules.mode() == Rules.Mode.GUARDED_SEARCH;
  }

  /**
   * The switch point before a call.
   *
   * @param op {@link Op#QUERY} or {@link Op#CALL}
   * @param need as {@link Task#need}; 0 if the call cannot block
   */
  public void begin(Task task, Op op, Shadow target, int need, Site site) {
    int guard = 0;
    if (Scheduler.isPoint(task, site)) {
      task.announce(op, target, 0, site);
      task.need = guarding && !task.interrupted ? need : 0;
      if (task.need != 0) {
        if (target.guarded == null) {
          target.guarded = new ArrayList<>(4);
        }
        target.guarded.add(task);
        review(target);
      }
      scheduler.await(task);
      guard = task.interrupted ? 0 : need;
      lift(task);
    }
    scheduler.emit(task, op, target, guard, site);
    task.callSite = task.calls.isEmpty() ? site : task.callSite;
    task.calls.add(target);
  }

  /** The call has returned. */
  public void end(Task task, Shadow target, boolean query) {
    scheduler.emit(task, Op.RETURN, target, Detail.CHANGES.onlyIf(!query), Site.NONE);
    int index = task.calls.lastIndexOf(target);
    if (index >= 0) {
      task.calls.remove(index);
    }
    review(target);
  }

  /** The thread has caught an exception, which may have left any of its calls. */
  public void abandon(Task task) {
    for (Shadow target : task.calls) {
      scheduler.emit(task, Op.RETURN, target, Detail.CHANGES.value(), Site.NONE);
      review(target);
    }
    task.calls.clear();
  }

  public void locked(Task task, Shadow lock, boolean isShared, Site site) {
    task.locks.add(lock);
    scheduler.emit(task, Op.LOCK, lock, Detail.FOR_READING.onlyIf(isShared), site);
  }

  public void unlocked(Task task, Shadow lock, Site site) {
    int index = task.locks.lastIndexOf(lock);
    if (index >= 0) {
      task.locks.remove(index);
      scheduler.emit(task, Op.UNLOCK, lock, 0, site);
    }
  }

  /** On either side of a switch inside a call, the JDK's code may have used its object. */
  public void touch(Task task) {
    for (int i = 0; i < task.calls.size(); i++) {
      scheduler.emit(task, Op.RESUME, task.calls.get(i), 0, Site.NONE);
      review(task.calls.get(i));
    }
  }

  private void review(Shadow target) {
    if (target.guarded != null && target.synchronizer != null) {
      int level = target.synchronizer.level();
      for (Task task : target.guarded) {
        if (Synchronizer.admits(level, task.need)) {
          scheduler.candidates.add(task);
        } else {
          scheduler.candidates.remove(task);
        }
      }
    }
  }

  /** Lets a guarded task make its call whatever the level. */
  void lift(Task task) {
    if (task.need != 0) {
      task.need = 0;
      requireNonNull(requireNonNull(task.target).guarded).remove(task);
      scheduler.candidates.add(task);
    }
  }

  boolean holdsAnyBack() {
    return guarding && scheduler.threads.all().stream().anyMatch(task -> task.need != 0);
  }

  /** When nothing else can happen, lets guarded tasks block in the JDK, as they really would. */
  boolean dropGuards() {
    if (!guarding) {
      return false;
    }
    guarding = false;
    scheduler.threads.all().forEach(this::lift);
    return true;
  }
}
