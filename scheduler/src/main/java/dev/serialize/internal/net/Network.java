package dev.serialize.internal.net;

import dev.serialize.internal.model.Fault;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Outside;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Wire;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The endpoints of one run, and the way in which a call on one becomes an operation. */
public final class Network implements Outside.Doors {
  /** The numbers of its descriptors begin here, above any that a kernel gives out. */
  public static final int FIRST_NUMBER = 1 << 30;

  private static final long PORT_STREAM = 40;

  /** The work of a call. It returns the detail of its operation. */
  public interface Action {
    int run() throws Errno.Failure;
  }

  record Waiter(Task task, Endpoint endpoint, int events) {}

  public final Ports tcp = new Ports(this);
  public final Ports udp = new Ports(this);
  final Scheduler scheduler;
  final long seed;

  private final Supplier<Site> caller;

  private final List<@Nullable Endpoint> endpoints = new ArrayList<>();
  private final List<Waiter> waiters = new ArrayList<>();
  private final Map<Long, Integer> madeBy = new HashMap<>();

  /** Of the latest operation. */
  private Site site = Site.NONE;

  /** Where the running thread has just tried in vain, or has just been woken, and in which step. */
  private @Nullable Endpoint tried;

  private @Nullable Endpoint woken;
  private long step;

  /** Takes what finds the place in the program from which the running thread has called. */
  public Network(Scheduler scheduler, long seed, Supplier<Site> caller) {
    this.scheduler = scheduler;
    this.seed = Rng.mix(seed, PORT_STREAM);
    this.caller = caller;
  }

  /** Null if no open endpoint has that number. */
  public @Nullable Endpoint get(int number) {
    return number >= FIRST_NUMBER && number - FIRST_NUMBER < endpoints.size()
        ? endpoints.get(number - FIRST_NUMBER)
        : null;
  }

  int add(Endpoint endpoint) {
    endpoints.add(endpoint);
    return FIRST_NUMBER + endpoints.size() - 1;
  }

  void remove(Endpoint endpoint) {
    endpoints.set(endpoint.number - FIRST_NUMBER, null);
  }

  long nextLineage() {
    long thread = scheduler.current().lineage;
    return Rng.mix(thread + PORT_STREAM, madeBy.merge(thread, 1, Integer::sum));
  }

  /** Makes the action an operation of the running thread, and returns its result. */
  public int perform(Op op, Endpoint endpoint, Action action) throws Errno.Failure {
    Task task = scheduler.current();
    // The end of a wait was a switch point already.
    if (woken != endpoint || step != scheduler.steps()) {
      Site called = caller.get();
      scheduler.offer(task, op, endpoint.self, Wire.PENDING, called);
      site = called;
    }
    int detail = Wire.NOTHING;
    try {
      detail = action.run();
      return detail;
    } catch (Errno.Failure failure) {
      detail = failure.errno.detail();
      throw failure;
    } finally {
      done(task, op, endpoint, detail);
    }
  }

  private void done(Task task, Op op, Endpoint endpoint, int detail) {
    woken = null;
    tried = detail == Wire.NOTHING ? endpoint : null;
    step = scheduler.steps();
    endpoint.lastUser = task;
    if (detail != Wire.NOTHING) {
      scheduler.spins.changed(task);
    }
    scheduler.emit(task, op, endpoint.self, endpoint.detailOf(op, detail), site);
  }

  /**
   * For a change that no report needs and that is no switch point, such as the end of a wake-up.
   */
  public void touch() {
    scheduler.emit(scheduler.current(), Op.READY, null, 0, Site.NONE);
  }

  /** The same for a call that only looks at the state of the network. */
  public void look() {
    scheduler.emit(scheduler.current(), Op.SELECT, null, Wire.NOTHING, Site.NONE);
  }

  /** Writes all, as a blocking descriptor does, unless an error or a close comes between. */
  public int write(Endpoint endpoint, Bytes from) throws Errno.Failure {
    int written = perform(Op.SEND, endpoint, () -> endpoint.write(from));
    while (endpoint.isBlocking && from.remaining() > 0) {
      written = Math.max(written, 0);
      tried = endpoint;
      if ((poll(endpoint, Endpoint.OUT, Scheduler.FOREVER) & (Endpoint.ERROR | Endpoint.HUNG_UP))
              != 0
          && written > 0) {
        break;
      }
      try {
        written += Math.max(0, perform(Op.SEND, endpoint, () -> endpoint.write(from)));
      } catch (Errno.Failure failure) {
        if (written == 0) {
          throw failure;
        }
        break;
      }
    }
    return written;
  }

  /**
   * Waits until one of the events holds, the time is up or the thread is interrupted. Returns the
   * events.
   */
  public int poll(Endpoint endpoint, int events, long nanos) {
    Site called = tried == endpoint && step == scheduler.steps() ? site : caller.get();
    if (nanos > 0 && endpoint.ready(events) == 0) {
      await(
          endpoint instanceof StreamSocket stream ? stream.awaited(events) : Op.RECEIVE,
          endpoint,
          events,
          nanos,
          called);
    }
    return endpoint.ready(events);
  }

  /** Returns how many events it has reported. */
  public int select(Poller poller, int most, long nanos, Poller.Events events) {
    Task task = scheduler.current();
    Site called = caller.get();
    if (nanos == 0 || poller.ready(Endpoint.IN) != 0) {
      scheduler.offer(task, Op.SELECT, poller.self, Wire.PENDING, called);
    }
    long start = scheduler.clock.now();
    for (long left = nanos; left > 0 && poller.ready(Endpoint.IN) == 0; ) {
      await(Op.SELECT, poller, Endpoint.IN, left, called);
      left = nanos == Scheduler.FOREVER ? nanos : nanos - (scheduler.clock.now() - start);
    }
    site = called;
    int count = poller.collect(most, events);
    done(task, Op.SELECT, poller, count == 0 ? Wire.NOTHING : count);
    return count;
  }

  private void await(Op op, Endpoint endpoint, int events, long nanos, Site called) {
    Waiter waiter = new Waiter(scheduler.current(), endpoint, events);
    endpoint.lastUser = waiter.task;
    endpoint.waiters.add(waiter);
    waiters.add(waiter);
    scheduler.transfers().await(waiter.task, op, endpoint.self, nanos, called);
    endpoint.waiters.removeIf(other -> other == waiter);
    waiters.removeIf(other -> other == waiter);
    site = called;
    woken = endpoint;
    step = scheduler.steps();
  }

  @Nullable Fault fault(Function<Fault, String> subject, List<Fault> possible) {
    return scheduler.faults.choose(subject, site, possible);
  }

  @Override
  public boolean isAwaitedBy(Task task) {
    return Wire.awaitedBy(task) instanceof Endpoint endpoint && endpoint.reachesKernel();
  }

  @Override
  public List<Task> poll() {
    return waiters.stream()
        .filter(waiter -> isAwaitedBy(waiter.task) && waiter.endpoint.ready(waiter.events) != 0)
        .map(Waiter::task)
        .toList();
  }
}
