package dev.serialize.internal.memory;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.model.Detail;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Trait;
import dev.serialize.internal.model.Wire;
import java.io.ByteArrayOutputStream;
import java.io.Flushable;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jspecify.annotations.Nullable;

/**
 * Follows the synchronization of a run with vector clocks. Where an order is in doubt it assumes
 * one, so it may know of too many orders but never of too few.
 */
public abstract class HappensBefore {

  // What threads synchronize on in an object, other than its volatile fields.
  static final long CALLS = Shadow.WHOLE;
  private static final long MONITOR = -2;
  private static final long SIGNALS = -3;
  private static final long SUBMISSIONS = -4;
  private static final long INITIALIZER = -5;

  private final ThreadClocks clocks = new ThreadClocks();

  /** What threads synchronize on that is no one object, by name. */
  private final Map<String, VectorClock> channels = new HashMap<>();

  /** What the calls that reach the state of the whole JVM have released. */
  private final VectorClock jvm = new VectorClock();

  /** What all volatile writes have released, and what those to unknown places have. */
  final VectorClock everywhere = new VectorClock();

  final VectorClock anywhere = new VectorClock();

  @SuppressWarnings("NullAway.Init") // begin() comes before the first event.
  protected Scheduler scheduler;

  public void begin(Scheduler started) {
    scheduler = started;
  }

  /** Where this instance keeps what it knows of an object; null if it knows nothing. */
  protected abstract @Nullable Releases find(Shadow shadow);

  protected abstract Releases of(Shadow shadow);

  protected final VectorClock clock(Task task) {
    return clocks.of(task);
  }

  /** Takes note of any event but a plain access. */
  protected final void follow(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    switch (op) {
      case ENTER, WAKE -> acquire(task, target, MONITOR);
      case EXIT, WAIT -> release(task, target, MONITOR);
      case VOLATILE_READ -> {
        acquire(task, target, detail);
        clock(task).join(anywhere);
      }
      case VOLATILE_WRITE -> {
        clock(task).join(anywhere);
        everywhere.join(clock(task));
        order(task, released(target, detail), Order.BOTH);
        handOver(task, site);
      }
      case INNER_USE ->
          order(
              task,
              released(target, CALLS),
              Detail.CHANGES.is(detail) ? Order.BOTH : Order.ACQUIRE);
      case OPAQUE, ORDER -> opaque(task, target, site);
      case QUERY, CALL, RESUME -> {
        if (site.effect.reachesBeyondOperands()) {
          opaque(task, target, site);
        } else {
          call(task, op, requireNonNull(target));
        }
      }
      case RETURN -> {
        if (Detail.CHANGES.is(detail)) {
          release(task, target, CALLS);
        }
      }
      case INTERRUPT, UNPARK -> release(task, target, SIGNALS);
      case PARK -> acquire(task, task.self, SIGNALS);
      case CHECK_INTERRUPT -> {
        if (target != null && target.task != null && target.task.isInterrupted()) {
          acquire(task, target, SIGNALS);
        }
      }
      // All input and output counts as one channel.
      case IO -> order(task, channel("outside"), Order.BOTH);
      case BIND, LISTEN, CONNECT, ACCEPT, SEND, RECEIVE, CLOSE, INTEREST, SELECT ->
          order(task, channel("outside"), detail == Wire.NOTHING ? Order.ACQUIRE : Order.BOTH);
      case HALT, SHUTDOWN -> {
        order(task, jvm, Order.ACQUIRE);
        clocks.follow(task, op, target, detail, scheduler.threads.all());
      }
      case CLASS_READY -> {
        if (Detail.RAN_INITIALIZER.is(detail)) {
          release(task, target, INITIALIZER);
        } else {
          acquire(task, target, INITIALIZER);
        }
      }
      case JOIN -> {
        acquire(task, target, MONITOR);
        clocks.follow(task, op, target, detail, scheduler.threads.all());
      }
      case START, INSPECT -> clocks.follow(task, op, target, detail, scheduler.threads.all());
      default -> {}
    }
  }

  private void opaque(Task task, @Nullable Shadow target, Site site) {
    Effect effect = site.effect;
    if (effect.range() == Effect.Range.ANYTHING) {
      clock(task).join(everywhere);
      order(task, anywhere, Order.BOTH);
    }
    if (effect.synchronizes()) {
      order(
          task,
          effect.reachesBeyondOperands()
              ? jvm
              : target != null ? released(target, CALLS) : channel(site.subject),
          effect.order());
    }
  }

  private void call(Task task, Op op, Shadow target) {
    clock(task).join(anywhere);
    if (op != Op.QUERY) {
      everywhere.join(clock(task));
    }
    order(task, released(target, CALLS), op == Op.QUERY ? Order.ACQUIRE : Order.BOTH);
    // What is written to one stream may come out of another that lies behind it.
    if (target.object instanceof Flushable) {
      order(
          task,
          channel("streams"),
          target.object instanceof ByteArrayOutputStream || target.object instanceof StringWriter
              ? Order.BOTH
              : Order.RELEASE);
    }
  }

  /**
   * A task goes into a fork-join queue by a plain write, which has no hook: on JDK 17 if it comes
   * from outside, and on JDK 21 always. There a swap follows, which the thief neither reads nor
   * awaits.
   */
  private void handOver(Task task, Site site) {
    if (!site.trait.isInPoolQueue()) {
      return;
    }
    for (Task other : scheduler.threads.all()) {
      if (other.site.trait == Trait.AFTER_POOL_PUSH) {
        release(other, scheduler.clockTask.self, SUBMISSIONS);
      }
    }
    acquire(task, scheduler.clockTask.self, SUBMISSIONS);
    if (!(task.thread instanceof ForkJoinWorkerThread)) {
      release(task, scheduler.clockTask.self, SUBMISSIONS);
    }
  }

  private VectorClock channel(String name) {
    return channels.computeIfAbsent(name, unused -> new VectorClock());
  }

  private VectorClock released(@Nullable Shadow target, long key) {
    return of(requireNonNull(target)).at(key);
  }

  final void order(Task task, VectorClock through, Order order) {
    if (order.acquires()) {
      clock(task).join(through);
    }
    if (order.releases()) {
      through.join(clock(task));
      clock(task).advance(task.id);
    }
  }

  protected final void acquire(Task task, @Nullable Shadow target, long key) {
    Releases releases = target == null ? null : find(target);
    VectorClock released = releases == null ? null : releases.find(key);
    if (released != null) {
      clock(task).join(released);
    }
  }

  protected final void release(Task task, @Nullable Shadow target, long key) {
    if (target != null) {
      order(task, released(target, key), Order.RELEASE);
    }
  }
}
