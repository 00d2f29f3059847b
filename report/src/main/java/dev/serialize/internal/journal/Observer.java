package dev.serialize.internal.journal;

import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Wire;
import dev.serialize.internal.schedule.Recorder;
import dev.serialize.internal.watch.ProbeWatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns what the model says into events in the user's terms. What happens inside the JDK becomes
 * one event for the call that the user wrote, unless another thread can notice it.
 *
 * <p>Every run of the bare agent passes through here, so it links no lambda and builds no string.
 */
public abstract class Observer implements Listener {
  /** Up to so many plain accesses, sampling has made all of them switch points. */
  private static final int UNTHINNED = 256;

  /** The most threads that are looked through for one event. */
  private static final int MAX_SCANNED = 64;

  final Inspector inspector;
  private final boolean detailed;
  private final @Nullable Details details;
  private final List<Event> violatingReads = new ArrayList<>();

  /** A look at the stack takes microseconds. Without one, the latest known line stands in. */
  private int looksLeft;

  @SuppressWarnings("NullAway.Init") // begin() comes before all else.
  protected Scheduler scheduler;

  private @Nullable Task running;

  /** By task: the latest of its sites that an event has accounted for. */
  private Site[] told = new Site[8];

  /** A write or call, whose result can be read only once the thread has gone on. */
  private @Nullable Event unsettled;

  private long unsettledOffset;

  /** Entries to the JDK's own monitors, which are dropped if their exits follow at once. */
  private final List<Event> tentative = new ArrayList<>();

  /** Whether the next read returns an older write. */
  private boolean isStale;

  private Site spuriousPlace = Site.NONE;
  private long plainAccesses;
  private long preemptions;
  private long switches;
  private boolean finished;

  /** Takes whether to ask for the plain accesses that are no switch points, which costs time. */
  protected Observer(Inspector inspector, boolean detailed) {
    this(inspector, detailed, null);
  }

  Observer(Inspector inspector, boolean detailed, @Nullable Details details) {
    this.inspector = inspector;
    this.details = details;
    this.detailed = detailed;
    looksLeft = detailed ? 20_000 : 1_000;
  }

  /** Receives each event, in order and complete. */
  protected abstract void accept(Event event);

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
  }

  @Override
  public boolean seesAllAccesses() {
    return detailed;
  }

  @Override
  public boolean seesValues() {
    return details != null;
  }

  @Override
  public void value(Task task, Site site, @Nullable Object value, boolean isResult) {
    if (details != null) {
      details.value(task, site, value, isResult);
    }
  }

  @Override
  public void submitted(Task task, Shadow work) {
    if (details != null) {
      details.submitted(work);
    }
  }

  @Override
  public void called(Task task, Shadow work) {
    Site place = details == null ? Site.NONE : details.called(task, work);
    if (place != Site.NONE) {
      settle();
      Event event = stamp(new Event(Event.Phase.DID, task, Op.BEGIN, null), 0, place);
      event.job = Details.nameOf(place);
      deliver(event);
    }
  }

  @Override
  public void resumed(Task task) {
    if (details != null && details.isNewCoroutine(task)) {
      settle();
      deliver(stamp(new Event(Event.Phase.DID, task, Op.BEGIN, null), 0, Site.NONE));
    }
  }

  @Override
  public void chose(Choice choice, Choice.Option option) {
    if (choice.kind() == Choice.Topic.SPURIOUS && option == Choice.Option.YES) {
      spuriousPlace = choice.task().programSite;
    }
  }

  /** Of the last wait that has returned for no reason, or {@link Site#NONE}. */
  public Site spuriousPlace() {
    return spuriousPlace;
  }

  @Override
  public void violated(List<Read> reads) {
    for (Read read : reads) {
      boolean isCall = read.offset() <= 0;
      Event event =
          new Event(
              Event.Phase.DID, scheduler.clockTask, isCall ? Op.QUERY : Op.READ, read.target());
      event.detail = read.offset();
      event.place = read.site();
      event.value = inspector.value(read.target(), read.offset(), read.site());
      event.size = isCall ? inspector.size(read.target()) : null;
      noteIndex(event);
      violatingReads.add(event);
    }
  }

  /** What the invariant read when it was found false. */
  public List<Event> violatingReads() {
    return violatingReads;
  }

  /** Whether an access that is missing among the events did not happen. */
  public boolean missesNoAccess() {
    return detailed || scheduler.rules.plainPoints() && plainAccesses <= UNTHINNED;
  }

  public long preemptions() {
    return preemptions;
  }

  public long switches() {
    return switches;
  }

  /** The probes of the run's simulation. */
  public List<ProbeWatch> probes() {
    return scheduler.watches.all().stream()
        .filter(ProbeWatch.class::isInstance)
        .map(ProbeWatch.class::cast)
        .toList();
  }

  public long steps() {
    return scheduler.steps();
  }

  @Override
  public void step(Task task) {
    settle();
    Task last = running;
    if (last != task && last != null) {
      switches++;
      preemptions += Recorder.isPreemption(last, task) ? 1 : 0;
      if (!last.hasEnded() && last.op != Op.SHUTDOWN) {
        Event left = leaving(last, last.site.inProgram ? last.site : caller(last));
        // The scheduler has already counted the next task's step.
        left.step -= task.id == Task.CLOCK ? 0 : 1;
        deliver(left);
      }
    }
    running = task.id == Task.CLOCK ? null : task;
  }

  private Event leaving(Task task, Site place) {
    Event.Phase kind;
    if (task.op.givesWay()) {
      kind = Event.Phase.YIELDED;
    } else if (task.isEnabled()) {
      kind = Event.Phase.PREEMPTED;
    } else {
      kind = Diagnosis.waitsForLock(task) ? Event.Phase.BLOCKED : Event.Phase.WAITING;
    }
    Event event =
        stamp(new Event(kind, task, shown(task.op, task.site), task.target), task.detail, place);
    // An opaque call that has begun stops with no offset.
    event.inJdk = !task.site.inProgram || task.op == Op.OPAQUE && task.detail != Shadow.WHOLE;
    if (task.site.inside && task.target != null) {
      event.whole = task.target.whole;
      event.inner = task.site;
    }
    List<Task> all = scheduler.threads.all();
    if (kind == Event.Phase.BLOCKED && (task.op != Op.PARK || all.size() <= MAX_SCANNED)) {
      event.other = new Diagnosis(all).holder(task);
    }
    noteIndex(event);
    if (kind == Event.Phase.WAITING && task.target != null && task.op == Op.PARK) {
      event.size = inspector.size(task.target);
    }
    return event;
  }

  /** What the running thread is about to do. To be asked on that thread, at a switch point. */
  public Event pending(Task task) {
    return leaving(task, task.site.inProgram ? task.site : caller(task));
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    Ending ending = scheduler.ending();
    // The race detector ends the run on the very access that we are about to be told of.
    boolean races = ending != null && ending.kind() == FailureKind.RACE && op.isPlainAccess();
    if (ending != null && !races
        || isBookkeeping(op)
        || op.isNetwork() && (detail == Wire.NOTHING || detail == Wire.WOKEN)) {
      return;
    }
    if ((op == Op.INNER_READ || op == Op.INNER_WRITE)
        && (site.inProgram || !scheduler.rules.opensJdk())) {
      return;
    }
    if (op == Op.STALE) {
      // A call has been told of before its choice, and a field's read is told of after.
      if (unsettled != null && unsettled.op == Op.QUERY) {
        unsettled.isStale = true;
      } else {
        isStale = true;
      }
      return;
    }
    if (op == Op.RETURN) {
      settle(true);
      return;
    }
    if (task.id == Task.CLOCK) {
      clockEvent(task, op, target, site);
      return;
    }
    if (op == Op.BEGIN || site.inProgram) {
      tell(task);
    } else if (op == Op.CHECK_INTERRUPT || op == Op.SHUTDOWN || op == Op.HALT && task.isJvm()) {
      return;
    } else if (op != Op.END && tell(task)) {
      settle();
      Event call = new Event(Event.Phase.DID, task, Op.CALL, null);
      call.whole = site.inside && target != null ? target.whole : null;
      deliver(stamp(call, 0, task.programSite));
    }
    if (site.inProgram || isNoticeable(op, target)) {
      settle();
      note(
          task,
          shown(op, site),
          target,
          op == Op.OPAQUE && site.effect.synchronizes() ? 0 : detail,
          site);
    }
  }

  private void note(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    int latest = tentative.size() - 1;
    if (op == Op.EXIT && latest >= 0 && tentative.get(latest).target == target) {
      tentative.remove(latest);
      return;
    }
    Site place = op == Op.BEGIN || op == Op.END ? Site.NONE : site.inProgram ? site : caller(task);
    Event event = stamp(new Event(Event.Phase.DID, task, op, target), detail, place);
    event.inJdk = !site.inProgram;
    if (op == Op.ENTER && event.inJdk) {
      tentative.add(event);
      return;
    } else if (op.isNetwork()) {
      // A socket's own monitor tells a reader nothing.
      accept(event);
      return;
    }
    plainAccesses += op.isPlainAccess() ? 1 : 0;
    noteIndex(event);
    if (details != null
        && site.inProgram
        && (op == Op.CALL || op == Op.QUERY || detail == Shadow.WHOLE)) {
      details.begun(event);
    }
    if (op == Op.NOTIFY && detail >= 0) {
      event.other = scheduler.threads.all().get((int) detail);
    } else if (op == Op.QUERY && site.mayBeWeak) {
      unsettled = event;
      return;
    } else if (target != null && (op == Op.READ || op == Op.VOLATILE_READ || op == Op.QUERY)) {
      event.value = inspector.value(target, detail, site);
      event.size = details != null && detail <= 0 ? inspector.size(target) : null;
      event.isStale = isStale;
      isStale = false;
    } else if (op == Op.WRITE
        ? missesNoAccess()
        : op == Op.VOLATILE_WRITE || op == Op.CALL || op == Op.PARK) {
      unsettled = event;
      unsettledOffset = detail;
      return;
    }
    deliver(event);
  }

  private void deliver(Event event) {
    if (!tentative.isEmpty()) {
      for (Event entry : tentative) {
        accept(entry);
      }
      tentative.clear();
    }
    accept(event);
  }

  private void noteIndex(Event event) {
    if (Event.isMemory(event.op) && event.target != null && !event.inJdk) {
      event.field = inspector.field(event.target, event.detail, event.place);
      long index = inspector.index(event.target, event.detail, event.place);
      event.detail = index >= 0 ? index : event.detail;
    }
  }

  private void clockEvent(Task clock, Op op, @Nullable Shadow thread, Site site) {
    settle();
    Task sleeper = thread == null ? null : thread.task;
    Event event = new Event(Event.Phase.DID, sleeper == null ? clock : sleeper, op, null);
    if (sleeper == null) {
      event.other = heldBack();
    }
    deliver(stamp(event, 0, site.inProgram ? site : Site.NONE));
  }

  private @Nullable Task heldBack() {
    List<Task> tasks = scheduler.threads.all();
    // The newest are the likeliest to be alive, and a run may have started millions.
    for (int i = tasks.size() - 1; i >= Math.max(0, tasks.size() - MAX_SCANNED); i--) {
      Task task = tasks.get(i);
      if (task.isEnabled() && !task.isJvm() && !task.op.givesWay()) {
        return task;
      }
    }
    return null;
  }

  /**
   * To a reader an opaque call is a call on a thread-safe object, or else an access to its object.
   */
  private static Op shown(Op op, Site site) {
    Effect effect = site.effect;
    return op != Op.OPAQUE
        ? op
        : effect.synchronizes()
            ? effect.writes() ? Op.CALL : Op.QUERY
            : effect.writes() ? Op.WRITE : Op.READ;
  }

  private static boolean isBookkeeping(Op op) {
    return op == Op.UNSEEN_READ
        || op == Op.UNSEEN_WRITE
        || op == Op.RESUME
        || op == Op.READY
        || op == Op.TIME
        || op == Op.TIMED
        || op == Op.ORDER
        || op == Op.NEEDS_START
        || op == Op.CONTEND
        || op == Op.CLASS_READY
        || op == Op.INNER_USE;
  }

  private static boolean isNoticeable(Op op, @Nullable Shadow target) {
    return switch (op) {
      case BEGIN, END, START, JOIN, INTERRUPT, HALT, INIT, SLEEP, PARK, IO -> true;
      case ENTER, EXIT, WAIT, WAKE, NOTIFY, NOTIFY_ALL -> true;
      case UNPARK ->
          target != null
              && target.task != null
              && target.task.op == Op.PARK
              && !target.task.isEnabled();
      default -> op.isNetwork() || op == Op.FAULT;
    };
  }

  /** Returns whether the task has passed a site that no event has come from. */
  private boolean tell(Task task) {
    if (task.id >= told.length) {
      told = Arrays.copyOf(told, 2 * task.id);
    }
    Site before = told[task.id];
    told[task.id] = task.programSite;
    return before != task.programSite && !task.programSite.subject.isEmpty();
  }

  private Site caller(Task task) {
    if (task.op == Op.END) {
      return Site.NONE;
    }
    if (looksLeft == 0 || task.openCall() != null && task.op == Op.CALL && task.site.inProgram) {
      return task.programSite;
    }
    looksLeft--;
    return inspector.caller();
  }

  private Event stamp(Event event, long detail, Site place) {
    event.detail = detail;
    event.place = place;
    event.job = event.task.coroutine;
    event.entry = place.inCoroutines ? event.task.coroutineCall : Site.NONE;
    event.step = scheduler.steps();
    event.time = scheduler.clock.now();
    if (event.target != null && !place.holder.isEmpty()) {
      event.holder = inspector.holder(event.target, place);
    }
    if (details != null) {
      details.add(event);
    }
    return event;
  }

  /** Hands over the event that was waiting for its value. */
  public void settle() {
    settle(false);
  }

  private void settle(boolean returned) {
    Event event = unsettled;
    if (event != null) {
      unsettled = null;
      // A call that has called back into the program has yet to have its effect.
      boolean midCall = !returned && event.op == Op.CALL && event.task.openCall() == event.target;
      if (event.target != null && (!midCall || event.target.synchronizer != null)) {
        event.value = inspector.value(event.target, unsettledOffset, event.place);
        event.size = details != null && event.op == Op.CALL ? inspector.size(event.target) : null;
      }
      deliver(event);
    }
  }

  /** Must follow the run before its events are read, and come before the next run. */
  public void finish() {
    settle();
    Task last = running;
    if (!finished && last != null && !last.hasEnded() && !last.isEnabled() && !last.isJvm()) {
      Site place = last.stack == null ? last.programSite : Callers.of(last.stack);
      deliver(leaving(last, last.site.inProgram ? last.site : place));
    }
    finished = true;
  }
}
