package dev.serialize.internal.engine;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * Each thread is a continuation on the caller's thread, which takes the identity of the program's
 * own never-started {@code Thread} while it runs.
 */
public final class FiberEngine implements Engine {
  /** The JDK's internal API, from JDK 21 on. Constants, so that the JIT calls it directly. */
  private static final class Api {
    static final Object SCOPE;
    static final MethodHandle CREATE = erased(JdkName.NEW_CONTINUATION);
    static final MethodHandle RUN = erased(JdkName.CONTINUATION_RUN);
    static final MethodHandle YIELD = erased(JdkName.CONTINUATION_YIELD);

    static {
      try {
        SCOPE = JdkAccess.method(JdkName.NEW_SCOPE).invoke("serialize");
      } catch (Throwable e) {
        throw Internals.rethrow(e);
      }
    }

    private static MethodHandle erased(JdkName name) {
      MethodHandle handle = JdkAccess.method(name);
      return handle.asType(handle.type().erase());
    }
  }

  /** The thread that made the engine, and the only one that may use it. */
  private final Thread host = Thread.currentThread();

  private @Nullable Carrier next;

  /**
   * {@code Thread.setCurrentThread}. It is no constant so that the JIT cannot inline it: outside
   * the JDK's own methods, which are annotated for it, C2 miscompiles the code around it.
   */
  private final MethodHandle become = JdkAccess.method(JdkName.SET_CURRENT_THREAD);

  private FiberEngine() {}

  /** Returns an engine if this JVM passes a self-test, otherwise null. */
  public static @Nullable FiberEngine create() {
    if (Runtime.version().feature() < 21) {
      return null;
    }
    try {
      FiberEngine engine = new FiberEngine();
      Thread caller = Thread.currentThread();
      Probe first = new Probe(engine);
      Probe second = new Probe(engine);
      first.partner = second;
      second.partner = first;
      engine.run(first);
      return first.passed && second.passed && Thread.currentThread() == caller ? engine : null;
    } catch (LinkageError | RuntimeException e) {
      return null;
    }
  }

  /** Switches to its partner and back, and checks that it is itself all along. */
  private static final class Probe extends Carrier {
    final FiberEngine engine;
    Probe partner = this;
    boolean passed;

    Probe(FiberEngine engine) {
      super(new Thread("probe"));
      this.engine = engine;
    }

    @Override
    protected @Nullable Carrier live() {
      passed =
          Thread.currentThread() == thread
              && engine.transfer(this, partner)
              && Thread.currentThread() == thread;
      return partner.isSuspended() ? partner : null;
    }
  }

  @Override
  public void run(Carrier first) {
    ThreadHooks.onFibers = true;
    try {
      carry(first);
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }

  private void carry(Carrier first) throws Throwable {
    try {
      for (Carrier carrier = first; carrier != null; carrier = next) {
        if (!carrier.started) {
          carrier.started = true;
          carrier.fiber = (Object) Api.CREATE.invokeExact(Api.SCOPE, (Object) new Entry(carrier));
        }
        Gate.holder = carrier.thread;
        Gate.depth = 1;
        become.invokeExact(host, carrier.thread);
        Api.RUN.invokeExact(carrier.fiber);
      }
    } finally {
      become.invokeExact(host, host);
      Gate.holder = null;
    }
  }

  private final class Entry implements Runnable {
    private final Carrier carrier;

    Entry(Carrier carrier) {
      this.carrier = carrier;
    }

    @Override
    public void run() {
      next = carrier.live();
      carrier.finished = true;
    }
  }

  @Override
  public boolean transfer(Carrier from, Carrier to) {
    next = to;
    return suspend();
  }

  @Override
  public void abandon(Carrier carrier) {
    next = null;
    carrier.finished = true;
    suspend();
  }

  @Override
  public boolean usesRealThreads() {
    return false;
  }

  private static boolean suspend() {
    try {
      return (boolean) Api.YIELD.invokeExact(Api.SCOPE);
    } catch (IllegalStateException pinned) {
      return false;
    } catch (Throwable e) {
      throw Internals.rethrow(e);
    }
  }
}
