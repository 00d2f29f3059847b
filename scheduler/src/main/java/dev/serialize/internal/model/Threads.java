package dev.serialize.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The life of threads: start, end, join, sleep, interrupts and the end of the JVM. */
public final class Threads {
  private final Scheduler scheduler;
  private final List<Task> all = new ArrayList<>();
  private int alive;
  private int peak;
  private int nonDaemons;
  private @Nullable Task jvm;

  Threads(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Every task of the run so far, by id. */
  public List<Task> all() {
    return all;
  }

  public int alive() {
    return alive;
  }

  /** The most that have been alive at one time. */
  public int peak() {
    return peak;
  }

  Task add(Shadow thread, long lineage, boolean daemon) {
    Task task =
        new Task(all.size(), lineage, (Thread) requireNonNull(thread.object), thread, daemon);
    if (thread.task == null) {
      thread.task = task;
    }
    all.add(task);
    peak = Math.max(peak, ++alive);
    nonDaemons += daemon ? 0 : 1;
    scheduler.candidates.add(task);
    return task;
  }

  /** The switch point before {@link #start}, which the JDK's own checks come between. */
  public void beforeStart(Task parent, Shadow thread, boolean isVirtual, Site site) {
    scheduler.offer(parent, Op.START, thread, 0, site);
    if (!isVirtual && thread.owner != null) {
      scheduler.monitors.passThrough(parent, thread);
      parent.announce(Op.START, thread, 0, site);
    }
  }

  public Task start(Task parent, Shadow thread, boolean daemon, Site site) {
    Task child =
        add(
            thread,
            thread.lineage != 0 ? thread.lineage : Rng.mix(parent.lineage, ++parent.children),
            daemon);
    child.site = site;
    child.starter = parent;
    child.programSite = parent.programSite;
    scheduler.spins.changed(parent);
    scheduler.emit(parent, Op.START, thread, 0, site);
    return child;
  }

  /** Called on the task's own thread before its first instruction. */
  public void begun(Task task) {
    task.isMounted = true;
    scheduler.emit(task, Op.BEGIN, task.self, 0, task.site);
  }

  /** The last operation of a thread, which notifies all who wait on its {@code Thread}. */
  public void end(Task task) {
    task.calls.clear();
    task.atomic = 0;
    task.announce(Op.END, task.self, 0, Site.NONE);
    scheduler.await(task);
    if (!task.isVirtual
        && (task.self.entering != null || task.self.owner != null || task.self.waiting != null)) {
      scheduler.monitors.enter(task, task.self, Site.NONE);
      scheduler.monitors.notifyAll(task, task.self, Site.NONE);
      scheduler.monitors.release(task, task.self, Site.NONE);
      task.announce(Op.END, task.self, 0, Site.NONE);
    }
    task.ended = true;
    alive--;
    scheduler.candidates.remove(task);
    scheduler.spins.changed(task);
    scheduler.emit(task, Op.END, task.self, 0, Site.NONE);
    if (scheduler.processes.isDirector(task)) {
      scheduler.finish();
      throw scheduler.end(Ending.PASS);
    }
    if (task.joiners != null) {
      for (Task joiner : task.joiners) {
        if (joiner.dormant) {
          scheduler.rouse(joiner);
        }
      }
    }
    if (!task.daemon && --nonDaemons == 0 && jvm != null && jvm.op == Op.SHUTDOWN) {
      scheduler.rouse(jvm);
    }
  }

  /** The run has grown long. If shutdown waits only for a time, busy threads must not delay it. */
  void hurryShutdown() {
    if (jvm != null && jvm.op == Op.SHUTDOWN && jvm.hasTimer()) {
      scheduler.rouse(jvm);
    }
  }

  /** After {@link #end}: who runs next, or null if the run is over. */
  public @Nullable Task successor() {
    return scheduler.advance();
  }

  /** Makes the task that shuts down. As in a JVM, the ended main thread carries it. */
  public Task becomeJvm(Task main) {
    jvm = add(main.self, 2, true);
    jvm.carrier = main.carrier;
    return jvm;
  }

  /** Blocks the task made by {@link #becomeJvm} until only daemons are left, or the timeout. */
  public void awaitShutdown(Task task, long timeout) {
    task.announce(Op.SHUTDOWN, null, 0, Site.NONE);
    if (nonDaemons > 0) {
      scheduler.lieDormant(task, timeout);
    }
    scheduler.await(task);
    scheduler.emit(task, Op.SHUTDOWN, null, 0, Site.NONE);
  }

  /** Ends the run as the JVM would with this exit status. Even 0 fails if it cuts a test short. */
  public RunOver halt(Task task, int status, Site site, boolean cutsTestShort) {
    if (task.op != Op.SHUTDOWN && !task.ended) {
      task.announce(Op.HALT, null, status, site);
      scheduler.await(task);
    }
    scheduler.emit(task, Op.HALT, null, status, site);
    if (status != 0 || cutsTestShort) {
      String message =
          "thread \""
              + task.name()
              + "\" exited with status "
              + status
              + (status == 0 ? " before the end of the test" : "");
      return scheduler.end(
          Ending.failure(FailureKind.EXIT, message, status + " " + site, List.of(task)));
    }
    scheduler.finish();
    return scheduler.end(Ending.PASS);
  }

  /** Returns false if an interrupt, which is then consumed, ended the join. */
  public boolean join(Task task, Shadow thread, long timeout, Site site) {
    Task other = thread.task;
    if (other == null) {
      inspect(task, thread, false, site);
      other = thread.task;
      if (other == null) {
        return true;
      }
    }
    needStart(task, thread);
    needMonitor(task, other);
    task.announce(Op.JOIN, thread, 0, site);
    scheduler.mayTimeOut(task, timeout);
    if (!other.ended && !task.interrupted) {
      if (other.joiners == null) {
        other.joiners = new ArrayList<>(1);
      }
      other.joiners.add(task);
      scheduler.lieDormant(task, timeout);
      scheduler.await(task);
      other.joiners.remove(task);
    } else if (Scheduler.isPoint(task, site)) {
      scheduler.await(task);
    }
    scheduler.emit(task, Op.JOIN, thread, Detail.JOINED.onlyIf(other.ended), site);
    needMonitor(task, other);
    return other.ended || !consumeInterrupt(task);
  }

  /** Tells a search that the operation could also have come before the thread's start. */
  void needStart(Task task, Shadow thread) {
    Task other = thread.task;
    boolean isKnown =
        other != null
            && (other.id == 0
                || other == task
                || other.starter == task
                || other.starter == task.starter && other.id < task.id);
    if (!isKnown && scheduler.rules.mode().searches()) {
      scheduler.emit(task, Op.NEEDS_START, thread, 0, Site.NONE);
    }
  }

  /** A join begins and ends in the thread's monitor, for which no timeout or interrupt counts. */
  private void needMonitor(Task task, Task joined) {
    if (!joined.isVirtual) {
      if (scheduler.rules.mode().searches()) {
        scheduler.emit(task, Op.CONTEND, joined.self, 0, Site.NONE);
      }
      scheduler.monitors.passThrough(task, joined.self);
    }
  }

  /** Returns false if an interrupt, which is then consumed, ended the sleep. */
  public boolean sleep(Task task, long nanos, Site site) {
    task.announce(nanos == 0 ? Op.YIELD : Op.SLEEP, null, nanos, site);
    scheduler.mayTimeOut(task, nanos);
    if (nanos > 0 && !task.interrupted) {
      scheduler.lieDormant(task, nanos);
    }
    scheduler.await(task);
    scheduler.emit(task, task.op, null, nanos, site);
    return !consumeInterrupt(task);
  }

  /** A switch point even in a class initializer, since the thread may be waiting for another. */
  public void giveWay(Task task, Op op, Site site) {
    task.announce(op, null, 0, site);
    scheduler.await(task);
    scheduler.emit(task, op, null, 0, site);
  }

  public void interrupt(Task task, Task other, Site site) {
    scheduler.perform(task, Op.INTERRUPT, other.self, 0, site);
    scheduler.spins.changed(task);
    setInterrupted(other);
  }

  void setInterrupted(Task task) {
    task.interrupted = true;
    task.interruptPermit = true;
    if (task.dormant) {
      scheduler.rouse(task);
    } else {
      scheduler.calls.lift(task);
    }
  }

  public boolean isInterrupted(Task task, Task other, Site site) {
    scheduler.perform(task, Op.CHECK_INTERRUPT, other.self, 0, site);
    return other.interrupted;
  }

  /** Clears the task's own interrupt status and returns what it was. */
  public boolean consumeInterrupt(Task task) {
    boolean was = task.interrupted;
    scheduler.emit(
        task, Op.CHECK_INTERRUPT, task.self, Detail.CLEARS_INTERRUPT.onlyIf(was), Site.NONE);
    if (was) {
      task.interrupted = false;
      scheduler.spins.changed(task);
    }
    return was;
  }

  /** The switch point before a look at whether a thread lives or, if deep, at what it does. */
  public void inspect(Task task, Shadow thread, boolean deep, Site site) {
    scheduler.perform(task, Op.INSPECT, thread, Detail.SEES_STATE.onlyIf(deep), site);
  }

  /** Blocks the task until {@link #initialized} is called for it. */
  public void awaitInitializer(Task task, Task initializer, Shadow type, Site site) {
    task.announce(Op.INIT, type, 1, site);
    task.initializer = initializer;
    scheduler.candidates.remove(task);
    scheduler.await(task);
    scheduler.emit(task, Op.INIT, type, 1, site);
  }

  /**
   * A switch point before a class initializer (detail 0) or inside one (1). A search has none,
   * since every class would multiply its runs.
   *
   * @param op {@link Op#NESTED_INIT} or {@link Op#INITIALIZING}
   */
  public void atInitializer(Task task, Op op, Shadow type, int detail, Site site) {
    if (alive > 1 && !scheduler.rules.mode().searches()) {
      task.announce(op, type, detail, site);
      scheduler.await(task);
    }
  }

  public void initialized(Task waiter) {
    waiter.initializer = null;
    scheduler.candidates.add(waiter);
  }

  /** For an experiment: has the task's timed wait go on for ever. Returns the time that it had. */
  public long dropTimeout(Task task) {
    long left = task.deadline - scheduler.clock.now;
    scheduler.clock.cancel(task);
    return left;
  }

  /** For an experiment: ends a wait or a park that nothing in the program would end. */
  public void wakeForNoReason(Task task) {
    if (task.op == Op.PARK) {
      scheduler.parking.grant(task);
    } else if (task.op == Op.WAKE && task.dormant) {
      requireNonNull(requireNonNull(task.target).waiting).remove(task);
      scheduler.rouse(task);
    }
  }
}
