package dev.serialize.internal.net;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.model.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a descriptor of the modelled network stands for. */
public abstract class Endpoint implements Wire {
  // The events of poll(2).
  public static final int IN = 1;
  public static final int OUT = 4;
  public static final int ERROR = 8;
  public static final int HUNG_UP = 16;

  public final int number;
  public boolean isBlocking = true;

  final Network network;
  final Shadow self = new Shadow(this);

  /** The selectors' entries for it. */
  final List<Poller.Entry> entries = new ArrayList<>(1);

  final List<Network.Waiter> waiters = new ArrayList<>(1);
  @Nullable Task lastUser;
  boolean isClosed;

  /** Whether a close has begun, and waits for the threads that are blocked here to leave. */
  boolean isClosing;

  /** Polls the real descriptor that stands beside it or in its place; null if it has none. */
  private @Nullable IntUnaryOperator kernel;

  private boolean isReal;

  Endpoint(Network network) {
    this.network = network;
    number = network.add(this);
    self.lineage = network.nextLineage();
  }

  /** The events that hold in the model. */
  abstract int events();

  /** Returns a count, {@link Wire#END}, or {@link Wire#NOTHING} if it would block. */
  public int read(Bytes into) throws Errno.Failure {
    throw Errno.INVALID.raise();
  }

  /** Returns a count, or {@link Wire#NOTHING} if it would block. */
  public int write(Bytes from) throws Errno.Failure {
    throw Errno.INVALID.raise();
  }

  /** The detail of the event for an operation that has had this result. */
  long detailOf(Op op, int result) {
    return result;
  }

  /** Lets go of its port and its peer. */
  void release() {}

  /** Those of the wanted events that hold, with any error or hang-up. */
  final int ready(int wanted) {
    int events = isClosed || isClosing ? IN | OUT | HUNG_UP : isReal ? 0 : events();
    if (kernel != null && !isClosed) {
      events |= kernel.applyAsInt(wanted);
    }
    return events & (wanted | ERROR | HUNG_UP);
  }

  boolean reachesKernel() {
    return kernel != null;
  }

  /** Has input on a real descriptor count as its own too. */
  public final void addDoor(IntUnaryOperator poll) {
    kernel = poll;
    network.scheduler.outside.watch(network);
    entries.forEach(Poller.Entry::recheck);
  }

  /** From now on it only stands for a real descriptor in the selectors of the model. */
  public final void leaveModel(IntUnaryOperator poll) {
    release();
    isReal = true;
    addDoor(poll);
  }

  public final boolean isReal() {
    return isReal;
  }

  /** Wakes whoever waits for what now holds. */
  final void changed() {
    for (int i = 0; i < entries.size(); i++) {
      entries.get(i).recheck();
      entries.get(i).poller.changed();
    }
    for (int i = 0; i < waiters.size(); i++) {
      Network.Waiter waiter = waiters.get(i);
      if (ready(waiter.events()) != 0) {
        network.scheduler.transfers().wake(waiter.task());
      }
    }
  }

  public final boolean isClosing() {
    return isClosing;
  }

  public final void beginClose() {
    isClosing = true;
    changed();
  }

  public final void close() {
    if (!isClosed) {
      isClosed = true;
      network.remove(this);
      List.copyOf(entries).forEach(Poller.Entry::remove);
      if (!isReal) {
        release();
      }
      changed();
    }
  }

  @Override
  public List<Task> peers() {
    return List.of();
  }

  @Override
  public String tell(Op op, long detail) {
    return Phrases.of(this, name(), op, detail);
  }

  @Override
  public String tellWait(Op op) {
    return Phrases.ofWait(this, op);
  }
}
