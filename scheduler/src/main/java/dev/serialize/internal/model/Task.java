package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread of the program in one run, with the operation that it will perform next. */
public final class Task {
  /** The id of the pseudo-task that moves the clock. */
  public static final int CLOCK = -1;

  static final long NEVER = Long.MAX_VALUE;

  private static final String DISPATCHER =
      "kotlinx.coroutines.scheduling.CoroutineScheduler$Worker";

  /** Counts from 0, the main thread, in the order of starting. */
  public final int id;

  /** Names the thread by its ancestry, so alike under all schedules. */
  public final long lineage;

  /** A stand-in with the same name, once the thread has ended and been collected. */
  public Thread thread;

  /** The shadow of {@link #thread}. */
  public final Shadow self;

  /** A virtual thread does not use its own monitor to be started, joined or ended. */
  public boolean isVirtual;

  /** Whether the run may end while this task lives. */
  public final boolean daemon;

  /** The pending operation; for the task that runs, the latest one. */
  public Op op = Op.BEGIN;

  public Site site = Site.NONE;
  public @Nullable Shadow target;
  public long detail;

  /** The latest site that the thread passed in the program's own code. */
  public Site programSite = Site.NONE;

  /** For an operation inside a JDK object: the program's call that led to it. */
  public Site jdkCall = Site.NONE;

  /** The program's call on an executor or a future that the thread is in, or {@link Site#NONE}. */
  public Site executorCall = Site.NONE;

  /** The name of the Kotlin coroutine that it runs, or the empty string. */
  public String coroutine = "";

  /** The innermost call that it is in, of those that may suspend or are on Kotlin's coroutines. */
  public Site coroutineCall = Site.NONE;

  /** The site of its latest call on a thread-safe JDK object. */
  Site callSite = Site.NONE;

  /** How often the program has called one of the JDK's classes that run tasks. */
  public int executorCalls;

  /** Monitors and {@code java.util.concurrent} locks that it holds, oldest first. */
  public final List<Shadow> locks = new ArrayList<>(2);

  /**
   * What the pending call needs of its target's {@link Synchronizer} not to block: at least this
   * level or, if negative, a level below its magnitude.
   */
  public int need;

  /** Above 0 in class initializers, where the thread goes on unless it must wait. */
  public int atomic;

  /** The model time that its steps have taken. */
  public long processorTime;

  /** How many of its steps have begun with an operation that may synchronize. */
  public int synchronizingSteps;

  /**
   * Whether the JVM has told the program that it is in a deadlock, which is then the program's to
   * handle.
   */
  public boolean isKnownDeadlocked;

  /** The {@link Scheduler#work} at which it last did more than to go round a loop in vain. */
  long lastActive;

  /** The latest of the rounds of {@link Pace} in which it has repeated itself. */
  int round;

  /** Whether its latest step has called a mock, which another thread may be waiting to see. */
  public boolean hasCalledMock;

  /** Belongs to the strategy; 0 until that first sets it. */
  public double priority;

  /** Belongs to whatever carries the thread. */
  public @Nullable Object carrier;

  /** The latest exception that the program has caught in it, and the latest that a future has. */
  public @Nullable Swallowed caught;

  public @Nullable Swallowed kept;

  /** Where the thread stood when the run failed. */
  public StackTraceElement @Nullable [] stack;

  /** Of a virtual thread: its place in the line for carriers, and whether it has one. */
  long ticket;

  boolean isMounted;

  /** Whether it is in a loop that reads a stale value, and will never read another. */
  public boolean loopsForEver;

  /** Whether it is a virtual thread that could run, if any carrier were free. */
  boolean isStarved;

  boolean isProcess;

  /** Whether it is a process that only the process queue can wake. */
  boolean queued;

  boolean ended;
  boolean interrupted;
  boolean permit;

  /**
   * HotSpot's interrupt also grants the permit. Only the program's own parks can tell, as the JDK's
   * are in loops.
   */
  boolean interruptPermit;

  int children;

  @Nullable Task starter;

  /** Its place among the candidates, or -1. */
  int slot = -1;

  long deadline = NEVER;
  int timerSlot = -1;

  boolean dormant;

  /** Whether its dormancy has a timeout, even one that is too far off for a timer. */
  boolean timed;

  boolean notified;
  boolean wokeSpuriously;

  /** How often a search has been offered to hold it up. */
  int delaysOffered;

  /** Whether the pending park is for a lock rather than a signal. */
  boolean parkedForLock;

  /** The thread that runs the class initializer for which this one waits. */
  @Nullable Task initializer;

  @Nullable List<Task> joiners;

  /** The thread-safe JDK objects in whose methods the thread is, outermost first. */
  final List<Shadow> calls = new ArrayList<>(2);

  final Spins.Turn turn = new Spins.Turn();

  Task(int id, long lineage, Thread thread, Shadow self, boolean daemon) {
    this.id = id;
    this.lineage = lineage;
    this.thread = thread;
    this.self = self;
    this.daemon = daemon;
  }

  public String name() {
    return id == CLOCK ? "clock" : isJvm() ? "DestroyJavaVM" : thread.getName();
  }

  /** For messages: a thread without a name, as virtual ones are, goes by its number. */
  public String label() {
    return name().isEmpty() ? "#" + id : name();
  }

  /** Whether this is no thread of the program, but the one that shuts the JVM down. */
  public boolean isJvm() {
    return self.task != this;
  }

  /** The site of the program's own operation that the pending one is part of. */
  public Site outerSite() {
    return site.inProgram ? site : site.inside ? jdkCall : programSite;
  }

  /**
   * The site by which a search knows the pending operation: the program's own, or else the
   * program's call that it is part of, or else the JDK's.
   */
  public Site place() {
    if (site.inProgram) {
      return site.inCoroutines && coroutineCall != Site.NONE ? coroutineCall : site;
    }
    return executorCall != Site.NONE
        ? executorCall
        : op.endsWait() && !calls.isEmpty() ? callSite : site;
  }

  /**
   * Whether it is a thread of Kotlin's shared dispatchers that waits for work. When its timeout
   * runs out it only waits again or ends.
   */
  public boolean isIdleDispatcher() {
    return op == Op.PARK
        && site.inCoroutines
        && site.method.equals("park")
        && site.className.equals(DISPATCHER);
  }

  /** Whether it is one of the threads that Kotlin keeps for all of a JVM's coroutines. */
  public boolean isDispatcher() {
    return thread.getClass().getName().equals(DISPATCHER) || timesCoroutines();
  }

  /** Whether it is the one among those that has their timers. */
  public boolean timesCoroutines() {
    return name().startsWith("kotlinx.coroutines.DefaultExecutor");
  }

  /** The line at which a report shows the thread, if it has no stack to read. */
  public Site shownSite() {
    return site.inCoroutines ? place() : programSite;
  }

  /** Whether it is a process of the simulated environment. */
  public boolean isProcess() {
    return isProcess;
  }

  public boolean isStarved() {
    return isStarved;
  }

  public boolean isEnabled() {
    return slot >= 0;
  }

  public boolean hasEnded() {
    return ended;
  }

  /** Whether a notification has picked it in its latest wait. */
  public boolean isNotified() {
    return notified;
  }

  public boolean isInterrupted() {
    return interrupted;
  }

  /** Whether it is in a wait, park, sleep or join that nothing has ended yet. */
  public boolean isDormant() {
    return dormant;
  }

  /** Changes whenever the thread begins a turn of a loop that may be a busy wait. */
  public int turns() {
    return turn.count;
  }

  public boolean hasTimer() {
    return timerSlot >= 0;
  }

  /** Whether it has changed nothing since it last went round a loop in vain. */
  public boolean isIdle() {
    return turn.idle > 0;
  }

  /** Whether it is in a loop that only another thread's write could end, and not the clock. */
  public boolean pollsInVain() {
    return turn.idle > 1 && !turn.readClockBefore;
  }

  /** How many turns in a row it has made in vain. */
  public int idleTurns() {
    return turn.idle;
  }

  /** The innermost thread-safe JDK object in whose method the thread is. */
  public @Nullable Shadow openCall() {
    return calls.isEmpty() ? null : calls.get(calls.size() - 1);
  }

  /** What {@link Thread#getState} answers. */
  public Thread.State state() {
    if (ended) {
      return Thread.State.TERMINATED;
    }
    if (dormant && op != Op.BEGIN && op != Op.IO && !op.isNetwork()) {
      return timed ? Thread.State.TIMED_WAITING : Thread.State.WAITING;
    }
    boolean entering = op == Op.ENTER || op == Op.WAKE;
    return entering && target != null && target.owner != null && target.owner != this
        ? Thread.State.BLOCKED
        : Thread.State.RUNNABLE;
  }

  void announce(Op op, @Nullable Shadow target, long detail, Site site) {
    this.op = op;
    this.target = target;
    this.detail = detail;
    this.site = site;
    if (site.inProgram && !op.isIncidental()) {
      programSite = site;
    }
  }
}
