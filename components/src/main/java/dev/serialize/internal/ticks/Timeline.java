package dev.serialize.internal.ticks;

import static java.util.Objects.requireNonNull;

import dev.serialize.api.Body;
import dev.serialize.api.Ticks;
import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.model.Diagnosis;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.FailureKind;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One run of a sequence. Compiled scripts call its public methods, and users keep those scripts
 * beside their schedules, so its name and those methods must stay as they are.
 */
public final class Timeline implements Ticks {
  public static final int MAX_TICKS = 10_000;
  public static final int MAX_THREADS = 1000;

  /** One of the sequence's threads. */
  private static final class Actor {
    final List<Body> blocks = new ArrayList<>();
    int lastTick;

    /** The line of the script at which it stands. */
    int line;

    /** How many of its blocks in the script it has yet to come to. */
    int ahead;

    @Nullable Thread thread;
    @Nullable Task task;
  }

  private static @Nullable Timeline playing;

  private final RunControl control = new RunControl();
  private final Scheduler scheduler = control.scheduler;
  private final TickClock clock = new TickClock(scheduler.clock);
  private final SequenceLog log;
  private final Map<String, Actor> actors = new LinkedHashMap<>();
  private final IdentityHashMap<Thread, Actor> byThread = new IdentityHashMap<>();

  /** The names of the component's class and its superclasses. */
  private final Set<String> component = new HashSet<>();

  private Body afterwards = () -> {};
  private String scriptFile = "";
  private int ticks;

  private Timeline(SequenceLog log) {
    this.log = log;
  }

  /** Plays a sequence on the main thread of a run, and ends that run. */
  public static void play(Ticks.Sequence sequence, SequenceLog log) {
    Timeline timeline = new Timeline(log);
    playing = timeline;
    timeline.watch();
    if (timeline.attempt(() -> sequence.define(timeline))) {
      timeline.perform();
      timeline.attempt(timeline.afterwards);
    }
    throw timeline.control.end(log.failure == null ? Ending.PASS : log.failure);
  }

  /** That of the run in progress. A field in the script's own class would show in its traces. */
  public static Timeline playing() {
    return requireNonNull(playing);
  }

  private void watch() {
    // A test may hand its data from tick to tick. The component must look after its own.
    scheduler.phases =
        (time, earlier, later) ->
            clock.at(time) != clock.now() && !(isComponent(earlier) && isComponent(later));
    scheduler.watch(
        new Listener() {
          @Override
          public void step(Task task) {
            if (RunControl.loopsForEver(task) && scheduler.ending() == null) {
              String message = "never leaves the loop at " + task.site;
              scheduler.stop(stuck(task, FailureKind.LIVELOCK, message));
            }
          }
        });
  }

  private boolean isComponent(Site site) {
    return component.stream()
        .anyMatch(name -> site.className.equals(name) || site.className.startsWith(name + "$"));
  }

  private void perform() {
    if (actors.isEmpty()) {
      throw control.end(Ending.inconclusive("the sequence has no thread, so it tests nothing"));
    }
    actors.forEach(
        (name, actor) -> {
          actor.thread = new Thread(() -> act(actor), name);
          byThread.put(actor.thread, actor);
        });
    clock.start();
    actors.values().forEach(actor -> actor.task = control.start(requireNonNull(actor.thread)));
    for (Actor actor : actors.values()) {
      join(requireNonNull(actor.thread));
    }
    control.quiet(this::findStuck);
  }

  private void join(Thread thread) {
    while (clock.until(ticks + 2) > 0) {
      try {
        // Joins count in milliseconds. Ending just short of the tick avoids a tie with its timers.
        long millis = (clock.until(ticks + 2) - 1) / 1_000_000;
        if (millis > 0) {
          thread.join(millis);
        }
        return;
      } catch (InterruptedException byTheSequence) {
        // The driver waits on.
      }
    }
  }

  private void act(Actor actor) {
    attempt(
        () -> {
          for (Body block : actor.blocks) {
            block.run();
          }
          control.orderMemory(Order.RELEASE);
          if (actor.ahead > 0) {
            control.warn(
                "a thread returned after line " + actor.line + ", so its later blocks did not run");
          }
        });
  }

  private boolean attempt(Body body) {
    try {
      body.run();
      return true;
    } catch (Throwable thrown) {
      RunControl.passOn(thrown);
      threw(lineOf(thrown), thrown);
      return false;
    }
  }

  private int lineOf(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .filter(frame -> scriptFile.equals(frame.getFileName()))
        // The script's thread(id) stands on no line that the user wrote.
        .filter(frame -> !frame.getMethodName().equals("thread"))
        .mapToInt(StackTraceElement::getLineNumber)
        .findFirst()
        .orElse(0);
  }

  private void findStuck() {
    Diagnosis diagnosis = new Diagnosis(scheduler.threads.all());
    List<Task> left =
        actors.values().stream()
            .map(actor -> requireNonNull(actor.task))
            .filter(task -> !task.hasEnded())
            .sorted(Comparator.comparing(task -> kindOf(task) == FailureKind.DORMANCY))
            .toList();
    for (Task task : left) {
      String doing = task.op == Op.SPIN ? "spins" : diagnosis.describe(task, Shadow::typeName);
      String place = task.programSite == Site.NONE ? "" : " at " + task.programSite;
      stuck(task, kindOf(task), "has not finished when the sequence ends: it " + doing + place);
    }
  }

  private static FailureKind kindOf(Task task) {
    return task.op == Op.SPIN
        ? FailureKind.LIVELOCK
        : Diagnosis.waitsForLock(task) ? FailureKind.DEADLOCK : FailureKind.DORMANCY;
  }

  private Ending stuck(Task task, FailureKind kind, String message) {
    Actor actor = byThread.get(task.thread);
    int line = actor == null ? 0 : actor.line;
    int tick = Math.min(time(), ticks + 1);
    TickError error =
        new TickError(
            TickError.Category.LIVENESS, TickError.classOf(kind), line, tick, task.name(), message);
    Ending failure = log.add(error, kind, task, null);
    control.blame(failure);
    return failure;
  }

  private void report(
      TickError.Category category,
      String failureClass,
      int line,
      String message,
      @Nullable Throwable thrown) {
    control.quiet(
        () -> {
          Task task = scheduler.current();
          TickError error =
              new TickError(category, failureClass, line, time(), task.name(), message);
          FailureKind kind = thrown != null ? FailureKind.EXCEPTION : FailureKind.INVARIANT;
          control.blame(log.add(error, kind, task, thrown));
        });
  }

  @Override
  public <T> T underTest(T tested) {
    for (Class<?> type = tested.getClass(); type != null; type = type.getSuperclass()) {
      component.add(type.getName());
    }
    return tested;
  }

  @Override
  public Ticks tickTime(Duration length) {
    checkOpen();
    clock.setLength(length);
    return this;
  }

  @Override
  public Ticks tick() {
    checkOpen();
    if (++ticks > MAX_TICKS) {
      throw new IllegalStateException("a sequence has at most " + MAX_TICKS + " ticks");
    }
    return this;
  }

  @Override
  public Ticks thread(String name, Body body) {
    checkOpen();
    Actor actor = actors.computeIfAbsent(name, unused -> new Actor());
    if (actor.lastTick == ticks) {
      throw new IllegalStateException(
          ticks == 0
              ? "call tick() before thread()"
              : "thread " + name + " is twice in tick " + ticks);
    }
    if (actors.size() > MAX_THREADS) {
      throw new IllegalStateException("a sequence has at most " + MAX_THREADS + " threads");
    }
    int tick = ticks;
    actor.lastTick = tick;
    actor.blocks.add(() -> awaitTick(tick));
    actor.blocks.add(body);
    return this;
  }

  @Override
  public Ticks thread(Body body) {
    return thread("thread " + (actors.size() + 1), body);
  }

  @Override
  public Thread thread(String name) {
    Actor actor = actors.get(name);
    if (actor == null || actor.thread == null) {
      throw new IllegalArgumentException(
          clock.hasStarted()
              ? "the sequence has no thread " + name + ", only " + actors.keySet()
              : "the threads do not exist before the first tick");
    }
    return actor.thread;
  }

  @Override
  public Ticks afterwards(Body body) {
    checkOpen();
    afterwards = body;
    return this;
  }

  @Override
  public int time() {
    return clock.now();
  }

  private void checkOpen() {
    if (clock.hasStarted()) {
      throw new IllegalStateException("the ticks have begun, so the sequence cannot change");
    }
  }

  /** Names the file to which the stack frames of a compiled script point. */
  public void script(String file) {
    scriptFile = file;
  }

  /** A script's thread says how many blocks it has. */
  public void willAwait(int blocks) {
    requireNonNull(byThread.get(Thread.currentThread())).ahead = blocks;
  }

  /** A script's thread comes to its block at that line. */
  public void await(int tick, int line) {
    requireNonNull(byThread.get(Thread.currentThread())).ahead--;
    standAt(line);
    awaitTick(tick);
  }

  /** A tick sees all that the blocks of earlier ticks have written. */
  private void awaitTick(int tick) {
    control.orderMemory(Order.RELEASE);
    clock.await(tick);
    control.orderMemory(Order.ACQUIRE);
  }

  /** A template begins. */
  public void begin(int line) {
    log.cases++;
    standAt(line);
  }

  private void standAt(int line) {
    Actor actor = byThread.get(Thread.currentThread());
    if (actor != null) {
      actor.line = line;
    }
  }

  /** A check has failed. */
  public void mismatch(TickError.Category category, String failureClass, int line, String message) {
    report(category, failureClass, line, message, null);
  }

  /** An exception that nothing expected. */
  public void threw(int line, Throwable thrown) {
    RunControl.passOn(thrown);
    boolean assertion = thrown instanceof AssertionError && scriptFile.isEmpty();
    TickError.Category category =
        assertion ? TickError.Category.VALUE : TickError.Category.EXCEPTION;
    String failureClass =
        thrown instanceof IllegalMonitorStateException ? "EF-T4" : TickError.WRONG;
    report(category, failureClass, line, "threw " + RunControl.describe(thrown), thrown);
  }
}
