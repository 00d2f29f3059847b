package dev.serialize.internal.io;

import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.net.Endpoint;
import dev.serialize.internal.net.Network;
import dev.serialize.internal.net.Outsider;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's sockets and pipes, as a run's threads use them. They are kept non-blocking, and a
 * thread that would block waits in the model until a poll says that it will not.
 */
final class RealSockets {
  /** Real time for a connection to this machine to be made, before its thread gives way. */
  private static final long CONNECT_MILLIS = 20;

  private static final class Real {
    final FileDescriptor descriptor;
    final boolean isSocket;

    /** What the JDK takes it to be. */
    boolean isBlocking = true;

    boolean isPrepared;

    /** Whether threads outside the run wait for its input. */
    boolean isLasting;

    /** Whether a peer may be at work at its other end. */
    boolean isLive;

    /** What stands for it in the selectors of the model. */
    @Nullable Endpoint endpoint;

    Real(int number, boolean isSocket) {
      descriptor = Descriptors.wrap(number);
      this.isSocket = isSocket;
    }
  }

  private final RunIo io;

  /** By number. Any thread may close one. */
  private final Map<Integer, Real> known = new ConcurrentHashMap<>(0);

  private boolean isWatched;

  /** Whether a peer has come of its own accord, so that others may follow. */
  private boolean hasHadVisitor;

  RealSockets(RunIo io) {
    this.io = io;
  }

  boolean has(int number) {
    return known.containsKey(number);
  }

  void forget(int number) {
    known.remove(number);
  }

  boolean isActive() {
    return hasHadVisitor || isWatched && known.values().stream().anyMatch(real -> real.isLive);
  }

  void noteVisitor() {
    hasHadVisitor |= io.welcome != null;
  }

  Object create(Call call, boolean isLasting) throws Throwable {
    if (call.kind == SystemCall.COUNTER || call.kind == SystemCall.POLLER) {
      return call.pass();
    }
    long result = call.makeForCount();
    if (call.kind == SystemCall.PIPE) {
      add((int) (result >>> 32), false).isBlocking = call.flag(0);
      add((int) result, false).isBlocking = call.flag(0);
    } else {
      add((int) result, true).isLasting = isLasting;
    }
    return call.count(result);
  }

  private Real add(int number, boolean isSocket) {
    Real real = new Real(number, isSocket);
    known.put(number, real);
    return real;
  }

  private Real of(int number) {
    Real real = known.get(number);
    return real != null ? real : add(number, true);
  }

  /** Takes a descriptor that has taken the place of a socket of the model. */
  void adopt(FileDescriptor descriptor, Endpoint endpoint) {
    Real real = add(Descriptors.numberOf(descriptor), true);
    real.isBlocking = endpoint.isBlocking;
    real.endpoint = endpoint;
    endpoint.leaveModel(events -> Descriptors.poll(real.descriptor, events, 0));
    use(real);
  }

  /** Takes a descriptor that stands beside a socket of the model. */
  void useDoor(FileDescriptor descriptor) {
    use(of(Descriptors.numberOf(descriptor)));
  }

  Endpoint endpointFor(int number, Network network) {
    Real real = of(number);
    if (real.endpoint == null) {
      real.endpoint = new Outsider(network, events -> Descriptors.poll(real.descriptor, events, 0));
      use(real);
    }
    return real.endpoint;
  }

  private void use(Real real) {
    if (!real.isPrepared) {
      real.isPrepared = true;
      Descriptors.makeNonBlocking(real.descriptor);
    }
    enliven(real);
    io.context.usedOutside();
    if (real.isSocket) {
      io.noteRealSocket();
    }
    io.scheduler.emit(io.scheduler.current(), Op.IO, null, 0, Site.NONE);
  }

  private void enliven(Real real) {
    real.isLive = real.isSocket;
    if (real.isLive && !isWatched) {
      isWatched = true;
      io.scheduler.outside.expect(this::isActive);
    }
  }

  @Nullable Object call(Call call) throws Throwable {
    switch (call.kind) {
      case READ, READ_MANY, RECEIVE_FROM, SEND_TO, SEND_URGENT -> use(of(call.number()));
      case UNIX_CONNECT -> enliven(of(call.number()));
      case LISTEN -> {
        if (!of(call.number()).isLasting) {
          enliven(of(call.number()));
        }
      }
      case SET_BLOCKING -> {
        Real real = known.get(call.number());
        if (real != null) {
          real.isBlocking = call.flag(1);
          real.isPrepared = false;
        }
      }
      case CLOSE, CLOSE_NUMBER -> {
        Real real = known.remove(call.number());
        if (real != null && real.endpoint != null) {
          real.endpoint.close();
        }
      }
      case TRANSFER -> {
        // The JDK then copies the file by writes.
        return call.count(Call.UNSUPPORTED_CASE);
      }
      case CONNECT -> {
        return connect(call);
      }
      case ACCEPT, UNIX_ACCEPT -> {
        use(of(call.number()));
        return accept(call);
      }
      case WRITE, WRITE_MANY -> {
        return write(call);
      }
      case POLL, SELECT -> {
        return await(call);
      }
      default -> {}
    }
    return call.pass();
  }

  private Object connect(Call call) throws Throwable {
    Real real = of(call.number());
    use(real);
    long result = call.makeForCount();
    if (result == Call.UNAVAILABLE && real.isBlocking) {
      Descriptors.poll(real.descriptor, Endpoint.OUT, CONNECT_MILLIS);
    }
    return call.count(result);
  }

  /** The listener must not block. */
  Object accept(Call call) throws Throwable {
    long result = call.makeForCount();
    if (result > 0) {
      enliven(add(Descriptors.numberOf((FileDescriptor) call.get(1)), true));
    }
    return call.count(result);
  }

  /** A blocking descriptor takes all, unless an error comes between. */
  private Object write(Call call) throws Throwable {
    Real real = of(call.number());
    use(real);
    if (!real.isBlocking) {
      return call.pass();
    }
    NativeBytes bytes = NativeBytes.of(call);
    long written = 0;
    try {
      for (long count = call.makeForCount();
          count < bytes.remaining();
          count = bytes.narrow(call, bytes.remaining()).makeForCount()) {
        written += bytes.take((int) Math.max(0, count)).length;
        awaitReady(real.descriptor, Endpoint.OUT, Scheduler.FOREVER);
      }
      return call.count(written + bytes.remaining());
    } catch (IOException broken) {
      if (written == 0) {
        throw broken;
      }
      return call.count(written);
    }
  }

  private @Nullable Object await(Call call) throws Throwable {
    if (call.timeout() == 0) {
      return call.pass();
    }
    awaitReady(
        call.descriptor(),
        call.kind == SystemCall.POLL ? call.integer(1) : Endpoint.IN,
        isInterrupted(call) ? 0 : call.timeout());
    checkInterrupt(call);
    int last = call.size() - 1;
    return call.with(last, call.get(last) instanceof Long ? (Object) 0L : (Object) 0).make();
  }

  private void awaitReady(FileDescriptor descriptor, int events, long nanos) {
    if (nanos > 0 && !Descriptors.isReady(descriptor, events)) {
      io.scheduler.outside.awaitReady(
          io.context.task(Site.NONE), () -> Descriptors.isReady(descriptor, events), nanos);
    }
  }

  /** An interrupt stops a virtual thread that waits in a plain socket, and no other thread. */
  boolean isInterrupted(Call poll) {
    Task task = io.scheduler.current();
    return task.isVirtual && task.isInterrupted() && poll.site.caller.endsWith("/NioSocketImpl");
  }

  void checkInterrupt(Call poll) throws InterruptedIOException {
    if (isInterrupted(poll)) {
      throw new InterruptedIOException();
    }
  }
}
