package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.bridge.StackRoom;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.engine.Engine;
import dev.serialize.internal.engine.ThreadInternals;
import dev.serialize.internal.io.RunIo;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Wire;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Global;
import dev.serialize.internal.rewrite.OpenedClasses;
import dev.serialize.internal.rewrite.Sites;
import dev.serialize.internal.watch.ProbeFile;
import dev.serialize.internal.world.Globals;
import dev.serialize.internal.world.Singletons;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The state of the run in progress, and the way from a hook to the task that called it. */
public final class Run {
  private static final int ACCESSES_PER_QUESTION = 1 << 16;
  private static final long SALT_STREAM = 10;
  private static final long RANDOM_STREAM = 11;

  /** Made beforehand, since there may be no memory for it when it is needed. */
  static final Ending NO_ROOM =
      Ending.inconclusive("the JVM ran out of memory, or the system would start no more threads");

  /** Read only by the gate's holder, and so only during a run. */
  @SuppressWarnings("NullAway.Init")
  static Run current;

  /** For threads outside the run. */
  private static volatile @Nullable Run published;

  private static int runs;

  public final Scheduler scheduler;

  /** Remarks on a run that are no failure, by what they are about. */
  public final Map<String, String> warnings = new LinkedHashMap<>(0);

  /** The failure that counts, whatever the run went on to. */
  @Nullable Ending blamed;

  final int number = ++runs;
  final Plan plan;
  final Engine engine;
  final Shadows shadows;

  /** Null if the run is sequentially consistent. */
  final @Nullable WeakAccess weak;

  /** The plan's, and the model of weak memory. */
  final List<Listener> listeners;

  final RunSwitcher switcher = new RunSwitcher(this);
  final Globals globals = new Globals();
  final Singletons singletons;
  final LastingLocks locks = new LastingLocks(this);
  final Shutdown shutdown = new Shutdown(this);
  final ExternalResources resources = new ExternalResources(this);
  final LivelockDetector livelocks;
  final Polling polling = new Polling(this);
  final HangDetector hangs = new HangDetector(this);
  final LeftOpen leftOpen = new LeftOpen();
  final FileTimes fileTimes = new FileTimes(this);

  /** The streams and channels that it has opened on the system's sources of random bytes. */
  final List<Object> randomDevices = new ArrayList<>(0);

  /** The classes whose statics this run has initialized. */
  final List<Class<?>> initialized = new ArrayList<>();

  /** Null if every class initializer is to be run. */
  @Nullable Snapshots snapshots;

  final Policy policy;
  final Collector collector = new Collector(this);

  final JdkParts parts;

  /** The seed of the program's own random numbers. */
  private final long chance;

  private int accesses;

  @SuppressWarnings("NullAway.Init") // Set before the first hook.
  ProgramThread running;

  /** Whether it has changed a file, or taken input that a second run would not get. */
  public boolean hasWrittenFiles;

  public boolean hasTakenInput;

  @Nullable ProbeFile probeFile;
  List<String> allowedUncaught = List.of();

  /** Null unless peers from outside are welcome. It takes remarks for the user. */
  @Nullable Consumer<String> welcome;

  /** The name of a thread that has used the modelled network out of control, or null. */
  volatile @Nullable String stray;

  /** Why a failure of this run would prove nothing, or null. */
  @Nullable String doubt;

  private volatile @Nullable RunIo io;

  int threadNumbers;
  long threadIds;

  private @Nullable Random random;
  private @Nullable Coroutines coroutines;
  private boolean pinned;

  Run(Plan plan, long salt, Engine engine, OpenedClasses classes) {
    chance = plan.seed() + salt;
    parts = new JdkParts(this, classes);
    this.plan = plan;
    this.engine = engine;
    weak = plan.rules().memory() == Rules.Memory.SC ? null : new WeakAccess(this);
    listeners =
        weak == null
            ? plan.listeners()
            : Stream.concat(Stream.of(weak.model), plan.listeners().stream()).toList();
    scheduler = new Scheduler(plan.rules(), plan.strategy(), switcher, listeners);
    shadows = new Shadows(this);
    livelocks = new LivelockDetector(this, plan.rules());
    singletons = new Singletons(chance, plan.rules().surroundings().isModelled());
    policy = new Policy(this, plan.rules());
    policy.ask(listeners);
  }

  /**
   * Turns on the hooks that the run needs now that it has a second thread, and off those that it
   * does not.
   */
  void watchThreads() {
    CallHooks.listening = true;
    if (policy.opensJdk || policy.seesInside) {
      InsideHooks.tracking = true;
    } else {
      parts.close();
    }
    AccessHooks.watching = policy.plainPoints || policy.seesAllAccesses || InsideHooks.tracking;
  }

  /** A listener may have seen enough of a long run. */
  void countAccess() {
    if (++accesses % ACCESSES_PER_QUESTION == 0) {
      policy.ask(listeners);
      watchThreads();
    }
  }

  /** Does with an access what the policy has decided. */
  void treatAccess(Policy.Treatment treatment, Op op, Object object, long offset, CodeSite site) {
    if (treatment != Policy.Treatment.NOTHING) {
      treat(treatment, op, shadows.of(object), offset, site);
    }
  }

  void treat(Policy.Treatment treatment, Op op, Shadow target, long offset, CodeSite site) {
    if (treatment == Policy.Treatment.POINT) {
      StackRoom.forOperation();
      scheduler.perform(task(), op, target, offset, site);
    } else if (treatment != Policy.Treatment.NOTHING) {
      if (treatment == Policy.Treatment.POINT_IN_INITIALIZER) {
        task();
        running.offerInInitializer(site);
      } else {
        countAccess();
      }
      scheduler.emit(task(), op, target, offset, site);
    }
  }

  /** Stands for the JDK's static state and for the world outside. */
  Shadow jvm() {
    return shadows.of(System.class);
  }

  /** Has the running thread come to the agent for each class that it has not used itself. */
  void resumeClasses() {
    if (policy.seesInside) {
      InitHooks.ready = running.usedClasses;
    }
  }

  /** The run in progress, for any thread. */
  public static @Nullable Run published() {
    return published;
  }

  public Ending ending() {
    return requireNonNull(scheduler.ending());
  }

  /** Whether the fiber engine could not carry the run, which then means nothing. */
  public boolean wasPinned() {
    return pinned;
  }

  public long seed() {
    return plan.seed();
  }

  public boolean hasUsedChance() {
    return random != null || singletons.hasDrawn();
  }

  /** Whether the strategy is waiting for a person, who may take any time. */
  public boolean isAwaitingUser() {
    return plan.strategy().isAwaitingUser();
  }

  /** Tells the model of weak memory, and no other listener, of an order that a driver promises. */
  public void orderMemory(Order order) {
    if (weak != null) {
      weak.model.event(
          scheduler.current(), Op.ORDER, null, 0, Site.ordering("driver", Effect.ordering(order)));
    }
  }

  public boolean hasReadStale() {
    return weak != null && weak.model.staleRead(List.of()) != null;
  }

  public boolean hasGivenUpStaleReads() {
    return weak != null && weak.model.hasGivenUp();
  }

  /** Whether a test has left a thread behind that nothing will wake. */
  public boolean hasStrandedThread() {
    return shutdown.hasStranded;
  }

  /** The status that the program asked the JVM to exit with. */
  public int exitStatus() {
    return shutdown.status;
  }

  /** Whether the program changed the JVM in a way that cannot be undone. */
  public boolean spoiltJvm() {
    return globals.has(Global.PERMANENT) || globals.has(Global.NATIVE_LIBRARY);
  }

  /** Makes an exception the run's failure, unless it has one, though its thread goes on for now. */
  public static void blame(Throwable thrown) {
    if (!Gate.controlled() || current.isOver() || current.blamed != null) {
      return;
    }
    Gate.beginQuiet();
    try {
      current.blamed = Uncaught.ending(current.task(), thrown);
    } finally {
      Gate.endQuiet();
    }
  }

  /** Makes this the run's failure, however it goes on. */
  public void blame(Ending failure) {
    blamed = failure;
  }

  /** Lets the others run until something outside has happened. Called under control. */
  public static void awaitOutside(BooleanSupplier happened) {
    Gate.beginQuiet();
    try {
      current.awaitOpenEnd(happened);
    } finally {
      Gate.endQuiet();
    }
  }

  void awaitOpenEnd(BooleanSupplier happened) {
    if (!happened.getAsBoolean()) {
      resources.countOpenEnds(1);
      do {
        scheduler.outside.awaitReady(task(), happened, Scheduler.FOREVER);
      } while (!happened.getAsBoolean());
      resources.countOpenEnds(-1);
    }
  }

  /** Made on first use. */
  RunIo io() {
    RunIo made = io;
    if (made == null) {
      made = new RunIo(scheduler, plan.seed(), new IoContext(this), welcome);
      io = made;
    }
    return made;
  }

  /** Made on first use. */
  Coroutines coroutines() {
    if (coroutines == null) {
      coroutines = new Coroutines(shadows);
    }
    return coroutines;
  }

  @Nullable RunIo ioIfAny() {
    return io;
  }

  /**
   * Whether the task waits for input or output that may come although no thread of the run acts.
   */
  boolean isWokenByItself(Task task) {
    return scheduler.outside.mayWake(task)
        || Wire.awaitedBy(task) != null && scheduler.transfers().hasAlarms();
  }

  boolean hasPeersOutside() {
    RunIo made = io;
    return made != null && made.hasPeersOutside();
  }

  /** Whether it would have gone differently with real sockets. */
  public boolean hasUsedModelledNetwork() {
    RunIo made = io;
    return made != null && made.hasUsedModel();
  }

  void execute(Program program, ClassLoader contextLoader, ThreadGroup group) {
    Thread thread = new Thread(group, null, "main", 0, false);
    thread.setDaemon(false);
    thread.setContextClassLoader(contextLoader);
    shadows.expose(thread);
    ThreadInternals.markStarted(thread);
    Shadow self = shadows.of(thread);
    self.threadId = 1;
    ValueHooks.cpus = plan.cpus();
    ValueHooks.salt = Rng.mix(plan.seed(), SALT_STREAM) >>> 32;
    AccessHooks.watching = false;
    AccessHooks.weak = weak != null;
    AccessHooks.unsettled = false;
    AccessHooks.naming = policy.isSearch;
    AccessHooks.spurious = plan.rules().spurious();
    CallHooks.listening = policy.isSearch;
    LoopHooks.changed = false;
    LoopHooks.entering = false;
    LoopHooks.wantsRoots = false;
    Gate.armed = 0;
    Gate.stranger = null;
    current = this;
    published = this;
    try {
      engine.run(new ProgramThread(this, scheduler.begin(self), program));
      scheduler.stop(NO_ROOM);
      unwindAll();
    } finally {
      close();
    }
  }

  /** Comes last, and from another thread if the run is stuck. */
  void close() {
    published = null;
    parts.close();
    leftOpen.close();
    RunIo made = io;
    if (made != null) {
      made.close();
    }
    shutdown.deleteFiles();
    AccessHooks.watching = false;
    CallHooks.listening = false;
  }

  private void unwindAll() {
    for (Task task : scheduler.threads.all()) {
      ProgramThread programThread = ProgramThread.of(task);
      if (programThread.isSuspended()) {
        engine.run(programThread);
      }
      programThread.bury();
    }
  }

  /** Gives the run up if it is on fibers, to be made again on threads. */
  void needRealThreads() {
    if (!engine.usesRealThreads()) {
      pinned = true;
      scheduler.stop(NO_ROOM);
    }
  }

  boolean isOver() {
    return scheduler.ending() != null;
  }

  /** The task that is calling a hook. Unwinds it if the run is over. */
  Task task() {
    if (isOver()) {
      throw scheduler.end(ending());
    }
    ProgramThread programThread = running;
    noteChanges();
    programThread.announceJdkMonitors();
    return programThread.task;
  }

  /** As {@link #task()}, for an operation that begins a new count of a loop's turns. */
  Task task(Site site) {
    StackRoom.forOperation();
    Task task = task();
    if (site != Site.NONE) {
      hangs.consider();
      LoopHooks.turnsLeft = LoopHooks.TURNS;
      livelocks.consider(task, site);
      running.offerInInitializer(site);
    }
    return task;
  }

  /** The running thread has used chance or input, of which the heap shows nothing. */
  void usedOutside() {
    livelocks.forget();
    polling.forget();
  }

  void noteChanges() {
    if (LoopHooks.changed) {
      LoopHooks.changed = false;
      scheduler.spins.changed(running.task);
    }
  }

  /** The site from which the operation was called, if that is code with switch points. */
  Site armed(Op op) {
    if (Gate.armed == 0) {
      return Site.NONE;
    }
    CodeSite site = Sites.get(Gate.armed);
    // A call on Method.invoke may be for anything.
    if (site.op != op && site.op != Op.CALL) {
      return Site.NONE;
    }
    Gate.armed = 0;
    return site;
  }

  /** For listeners, and so only on the running thread. */
  public Shadow shadowOf(Object object) {
    return shadows.of(object);
  }

  /** The task that a thread is in this run, or null. */
  @Nullable Task taskOf(Thread thread) {
    Shadow shadow = thread == running.thread ? running.task.self : shadows.find(thread);
    return shadow == null ? null : shadow.task;
  }

  Random random() {
    InitHooks.impure = true;
    if (random == null) {
      scheduler.gaps.add(Gap.CHANCE);
      random = new Random(Rng.mix(chance, RANDOM_STREAM));
    }
    return random;
  }
}
