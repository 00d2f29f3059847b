package dev.serialize.internal.shrink;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.BitSet;
import java.util.List;

/**
 * One step of a run, or one jump of the clock, with what else could have happened there.
 *
 * @param id of the task
 * @param number by which the run's events know the step
 * @param site see {@link Task#outerSite}
 * @param taken how many steps the thread had taken before
 * @param locks how many it held
 * @param isInExecutor whether it is in the code of one of the JDK's classes that run tasks
 * @param turn the index of its turn in the run's {@link EditableSchedule}
 * @param enabled the ids of the tasks that could have run
 * @param sleeping the ids of those that could have run after jumps of the clock
 */
public record Step(
    int id,
    long thread,
    long number,
    Site site,
    int taken,
    int locks,
    boolean isInExecutor,
    int turn,
    BitSet enabled,
    BitSet sleeping) {
  /** A run may have started millions, of which only the first are moved. */
  private static final int MAX_THREADS = 256;

  static Step of(Scheduler scheduler, Task next, int taken, int turn) {
    BitSet enabled = new BitSet(0);
    BitSet sleeping = new BitSet(0);
    List<Task> all = scheduler.threads.all();
    for (Task task : all.subList(0, Math.min(MAX_THREADS, all.size()))) {
      if (!task.isProcess() && !task.isJvm()) {
        enabled.set(task.id, task.isEnabled());
        sleeping.set(
            task.id, task.op == Op.SLEEP && task.hasTimer() && scheduler.clockTask.isEnabled());
      }
    }
    return new Step(
        next.id,
        next.lineage,
        scheduler.steps() + 1,
        next.outerSite(),
        taken,
        next.locks.size(),
        next.site != Site.NONE && !next.site.inProgram && !next.site.inside,
        turn,
        enabled,
        sleeping);
  }

  public boolean isTick() {
    return id == Task.CLOCK;
  }

  boolean couldBe(int task) {
    return enabled.get(task) || sleeping.get(task);
  }
}
