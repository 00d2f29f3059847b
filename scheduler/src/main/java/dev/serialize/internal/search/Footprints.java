package dev.serialize.internal.search;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Gap;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Trait;
import dev.serialize.internal.model.Wire;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the events of a run into the touches of its steps. */
final class Footprints {
  // The parts of an object that are no fields. Those after the first belong to threads.
  private static final long MONITOR = -2;

  /** 0 before the start, 1 while alive, 2 after the end. */
  private static final long LIFE = -3;

  private static final long INTERRUPTED = -4;
  private static final long PERMIT = -5;
  private static final long NOTIFIED = -6;
  private static final long TIMED_OUT = -7;

  // Parts of the clock's pseudo-thread.
  private static final long TIME = -8;
  private static final long OUTSIDE = -9;
  private static final long FORK_JOIN = -10;

  /** Of a thread again. Unlike its life, this does not change as it ends. */
  private static final long STARTED = -11;

  /** Of the clock again: the one order of fences and volatile accesses, under weak memory. */
  private static final long TOTAL_ORDER = -12;

  /** Of an array: each access to an element reads this, and the JDK's work on it writes it. */
  private static final long ELEMENTS = -13;

  /** Of the clock again: all of the modelled network. */
  private static final long NETWORK = -14;

  private record Key(Shadow shadow, long part) {}

  /** One place in this run. */
  static final class Place {
    final int number;
    int level;

    /** The indexes of the steps that wrote it. */
    final List<Integer> writers = new ArrayList<>(2);

    /** Its touch in the latest step that had one. */
    @Nullable Touch touch;

    @Nullable Step touchedIn;

    Place(int number, int level) {
      this.number = number;
      this.level = level;
    }
  }

  private final Scheduler scheduler;
  private final Execution execution;
  private final boolean data;
  private final Map<Key, Place> byKey = new HashMap<>();
  private final List<Place> places = new ArrayList<>();
  private final QueueOrder queueOrder = new QueueOrder();

  /** The monitors that the open step has entered and not used in any other way. */
  private final List<Touch> entered = new ArrayList<>();

  private Step step = Step.unknown(Move.of(0));

  /** Whether the next event is the operation that was announced, the only one that can block. */
  private boolean leading;

  Footprints(Scheduler scheduler, Execution execution, boolean data) {
    this.scheduler = scheduler;
    this.execution = execution;
    this.data = data;
  }

  Place place(int number) {
    return places.get(number);
  }

  void open(Step next) {
    step = next;
    leading = true;
    entered.clear();
  }

  void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    boolean announced = leading && op == task.op;
    leading &= !announced;
    Shadow self = task.self;
    Shadow clock = scheduler.clockTask.self;
    Shadow object = target == null ? self : target;
    if (site.trait.isInPool() && op != Op.YIELD) {
      touch(clock, FORK_JOIN, op != Op.VOLATILE_READ);
    }
    if (scheduler.rules.memory() != Rules.Memory.SC
        && (op == Op.ORDER && target == null
            || op == Op.OPAQUE && site.effect.synchronizes()
            || op == Op.VOLATILE_WRITE
            || op == Op.CALL
            || op == Op.ENTER
            || op == Op.EXIT)) {
      touch(clock, TOTAL_ORDER, op == Op.ORDER);
    }
    if (site.effect.range() == Effect.Range.ANYTHING) {
      step.global = true;
      execution.seesLives = true;
    }
    execution.seesQueues |= queueOrder.matters(task, op, object, detail, site);
    switch (op) {
      case START -> {
        set(object, LIFE, 1);
        set(object, STARTED, 1);
        read(object, MONITOR);
        execution.seesLives |= requireNonNull(object.task).daemon;
      }
      case BEGIN -> read(self, LIFE).need = announced && task.id > 0 ? 1 : 0;
      case END -> {
        set(self, LIFE, 2);
        read(self, MONITOR);
      }
      case JOIN -> wakeUp(self, announced, read(object, LIFE), 2);
      case SHUTDOWN ->
          scheduler.threads.all().stream()
              .filter(other -> !other.daemon && other.hasEnded())
              .forEach(other -> read(other.self, LIFE).need = 2);
      case INSPECT -> {
        read(object, LIFE);
        // An executor only checks that its new thread has not been started.
        boolean deep = Detail.SEES_STATE.is(detail) && site.inProgram;
        step.global |= deep;
        execution.seesQueues |= deep && object != self;
        execution.seesLives = true;
      }
      case NEEDS_START -> {
        read(object, STARTED);
        execution.seesLives = true;
      }
      case INTERRUPT -> {
        set(object, INTERRUPTED, 1);
        execution.seesLives = true;
      }
      case CHECK_INTERRUPT -> {
        if (Detail.CLEARS_INTERRUPT.is(detail)) {
          set(object, INTERRUPTED, 0);
        } else {
          read(object, INTERRUPTED);
        }
      }
      case ENTER, EXIT, CONTEND, WAIT, WAKE, NOTIFY, NOTIFY_ALL ->
          monitor(task, op, object, announced);
      case SLEEP -> wakeUp(self, announced, read(self, INTERRUPTED), 1);
      case PARK -> wakeUp(self, announced, set(self, PERMIT, 0), 1);
      case UNPARK -> set(object, PERMIT, 1);
      case READ, WRITE, INNER_READ, INNER_WRITE, VOLATILE_READ, VOLATILE_WRITE -> {
        boolean isVolatile = op == Op.VOLATILE_READ || op == Op.VOLATILE_WRITE;
        // Which thread happens to run a class initializer is not explored.
        if (task.atomic == 0 && (data || isVolatile || scheduler.rules.plainPoints())) {
          touch(object, detail, op == Op.WRITE || op == Op.INNER_WRITE || op == Op.VOLATILE_WRITE);
          if (!site.inside && object.hasElements()) {
            touch(object, ELEMENTS, false);
          }
        }
      }
      case BULK, OPAQUE, UNSEEN_READ, UNSEEN_WRITE, ORDER -> {
        if (target != null
            && (data || scheduler.rules.plainPoints() || site.effect.synchronizes())) {
          unseen(
              target,
              op == Op.BULK || op == Op.UNSEEN_READ || op == Op.UNSEEN_WRITE
                  ? detail
                  : Shadow.WHOLE,
              site.effect);
        }
      }
      // The reads of a final field have no hooks, so any step may have one.
      case FINAL_WRITE -> step.global = true;
      case QUERY, CALL, RESUME -> {
        if (object.whole == null || !object.whole.isTransparent) {
          call(object, op != Op.QUERY, announced ? (int) detail : 0);
        }
        execution.seesQueues |= site.trait == Trait.SEES_QUEUE;
      }
      case TIMED -> {
        read(self, INTERRUPTED);
        read(object, task.op == Op.PARK ? PERMIT : task.op == Op.JOIN ? LIFE : INTERRUPTED);
        execution.seesLives = true;
      }
      case TIME -> {
        read(clock, TIME);
        step.setsTimer |= Detail.SETS_TIMER.is(detail);
        step.cancelsTimer |= Detail.CANCELS_TIMER.is(detail);
        execution.seesLives |= Detail.SETS_TIMER.is(detail);
      }
      case DELAY -> touch(clock, TIME, true);
      case TICK -> {
        touch(clock, TIME, true);
        step.isTick = true;
        step.forced = Detail.FORCED.is(detail);
        // By now a guarded thread would really be in the queue, ahead of all that come later.
        execution.seesQueues |=
            step.forced && scheduler.threads.all().stream().anyMatch(other -> other.need != 0);
        step.global |= step.forced;
      }
      case TIMEOUT -> set(object, TIMED_OUT, 1);
      case BIND, LISTEN, CONNECT, ACCEPT, SEND, RECEIVE, CLOSE, INTEREST, SELECT -> {
        touch(clock, NETWORK, detail != Wire.NOTHING);
        if (detail == Wire.WOKEN) {
          wakeUp(self, announced, set(self, NOTIFIED, 0), 1);
        }
      }
      case READY -> {
        touch(clock, NETWORK, true);
        if (target != null) {
          set(target, NOTIFIED, 1);
        }
      }
      case IO -> {
        touch(clock, OUTSIDE, true);
        scheduler.gaps.add(Gap.OUT_OF_REACH, "the program uses real input or output");
      }
      case INIT -> step.global = step.forced = true;
      case HALT -> {
        step.global |= !task.isJvm() || execution.seesLives;
        execution.seesLives |= !task.isJvm();
      }
      default -> {}
    }
  }

  /** The accesses to single elements cannot be told from one another, so all count as conflicts. */
  private void unseen(Shadow target, long offset, Effect effect) {
    boolean isOnElements = offset == Shadow.WHOLE && target.hasElements();
    touch(target, isOnElements ? ELEMENTS : offset, isOnElements || effect.writes());
  }

  private void monitor(Task task, Op op, Shadow monitor, boolean announced) {
    if (op == Op.CONTEND) {
      read(monitor, MONITOR);
      return;
    }
    // A thread's monitor is also needed to start, join and end it.
    execution.seesLives |= monitor.object instanceof Thread;
    boolean first = find(monitor, MONITOR) == null;
    Touch touch = set(monitor, MONITOR, op == Op.EXIT || op == Op.WAIT ? 1 : 0);
    if (announced && (op == Op.ENTER || op == Op.WAKE)) {
      touch.need = 1;
    }
    if (op == Op.ENTER && first) {
      entered.add(touch);
    } else if (entered.remove(touch) && op == Op.EXIT && data) {
      // Two whole critical sections commute, unless their data says otherwise.
      touch.writes = false;
    }
    if (op == Op.WAKE) {
      wakeUp(task.self, announced, set(task.self, NOTIFIED, 0), 1);
    }
    for (Task waiter :
        op == Op.NOTIFY || op == Op.NOTIFY_ALL ? monitor.waitSet() : List.<Task>of()) {
      read(waiter.self, INTERRUPTED);
      read(waiter.self, TIMED_OUT);
      if (waiter.isNotified()) {
        set(waiter.self, NOTIFIED, 1);
      }
    }
  }

  private void call(Shadow object, boolean writes, int need) {
    if (object.synchronizer != null && find(object, Shadow.WHOLE) == null) {
      placeOf(object, Shadow.WHOLE).level = object.synchronizer.level();
    }
    Touch touch = touch(object, Shadow.WHOLE, writes);
    if (need != 0) {
      touch.need = need;
      // The guards were dropped, because every thread was held by one.
      step.forced |= !Synchronizer.admits(touch.level, need);
      step.global |= step.forced;
    }
  }

  /** The step ends a wait, which its own cause, an interrupt or a timeout would each have ended. */
  private void wakeUp(Shadow self, boolean announced, Touch cause, int need) {
    Touch interrupt = read(self, INTERRUPTED);
    Touch timeout =
        placeOf(self, TIMED_OUT).level == 1 ? set(self, TIMED_OUT, 0) : read(self, TIMED_OUT);
    // If none of them holds, the wait was spurious or had no length.
    if (announced && (cause.level >= need || interrupt.level == 1 || timeout.level == 1)) {
      interrupt.need = 1;
      timeout.need = 1;
      cause.need = need;
      interrupt.optional = timeout.optional = cause.optional = true;
    }
  }

  /** The step that a thread, blocked on a lock, would take next; or null. */
  @Nullable Step blockedStep(Task task) {
    Shadow target = task.target;
    boolean entering = task.op == Op.ENTER || task.op == Op.WAKE && !task.isDormant();
    if (target == null || task.hasEnded() || task.isEnabled() || !entering && task.need == 0) {
      return null;
    }
    open(new Step(Move.of(task.lineage)));
    step.thread = task.id + 1;
    if (entering) {
      Touch touch = read(target, MONITOR);
      touch.writes = true;
      touch.need = 1;
    } else {
      call(target, true, task.need);
      step.forced = step.global = false;
    }
    if (task.op == Op.WAKE) {
      wakeUp(task.self, true, read(task.self, NOTIFIED), 1);
    }

    return step;
  }

  Step tick() {
    open(new Step(Move.of(scheduler.clockTask.lineage)));
    touch(scheduler.clockTask.self, TIME, true);
    return step;
  }

  private Touch read(Shadow shadow, long part) {
    return touch(shadow, part, false);
  }

  private Touch set(Shadow shadow, long part, int level) {
    Touch touch = touch(shadow, part, true);
    places.get(touch.place).level = level;
    return touch;
  }

  private Place placeOf(Shadow shadow, long part) {
    Key key = new Key(shadow, part);
    Place place = byKey.get(key);
    if (place == null) {
      place = new Place(places.size(), part == MONITOR ? 1 : 0);
      byKey.put(key, place);
      places.add(place);
      execution.places = places.size();
    }
    return place;
  }

  private @Nullable Touch find(Shadow shadow, long part) {
    Place place = placeOf(shadow, part);
    return place.touchedIn == step ? place.touch : null;
  }

  private Touch touch(Shadow shadow, long part, boolean writes) {
    Place place = placeOf(shadow, part);
    Touch touch = place.touchedIn == step ? place.touch : null;
    if (touch == null) {
      touch = new Touch();
      touch.place = place.number;
      touch.name =
          shadow.lineage != 0 || shadow.task == null ? shadow.lineage : shadow.task.lineage + 1;
      touch.type =
          shadow.object == null
              ? 0
              : shadow.object.getClass().isHidden()
                  ? 1
                  : shadow.object.getClass().getName().hashCode();
      touch.part = part;
      touch.level = place.level;
      step.touches.add(touch);
      place.touchedIn = step;
      place.touch = touch;
    }
    if (writes && !touch.writes) {
      touch.writes = true;
      place.writers.add(execution.steps.size() - 1);
    }
    return touch;
  }
}
