package dev.serialize.internal.io;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.SystemHooks;
import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.net.Network;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run's input and output. It hands each system call to the part that answers it. */
public final class RunIo {
  /** What it needs of the run. */
  public interface Context {
    /** The running task, which is about to make an operation at this site. */
    Task task(Site site);

    /** The running thread has used state of which the heap shows nothing. */
    void usedOutside();

    /**
     * Lets the others run, and time pass at its real rate, until something outside has happened.
     */
    void awaitOutside(BooleanSupplier happened);

    void warn(String about, String warning);

    /** Says why a failure of this run would prove nothing. */
    void doubt(String why);

    /** The calling thread is not under control, and has used the model. */
    void strayed();
  }

  /** Whether this JVM can run on the model. */
  private static final class Support {
    static final @Nullable String MISSING = missing();

    private static @Nullable String missing() {
      try {
        return !System.getProperty("os.name").equals("Linux")
                || !"64".equals(System.getProperty("sun.arch.data.model"))
            ? "64-bit Linux"
            : SystemCall.missing();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  final Scheduler scheduler;
  final Context context;
  final long seed;
  final RealSockets real = new RealSockets(this);

  /** Null unless peers from outside are welcome from the start. It takes remarks for the user. */
  final @Nullable Consumer<String> welcome;

  /** Whether the run has brought about a peer outside it, which may use any port. */
  boolean hasOutsiders;

  private final FileCalls files = new FileCalls(this);
  private final JdkServices services = new JdkServices(this);
  private volatile @Nullable ModelledSockets model;
  private boolean hasUsedModel;

  public RunIo(
      Scheduler scheduler, long seed, Context context, @Nullable Consumer<String> welcome) {
    this.scheduler = scheduler;
    this.seed = seed;
    this.context = context;
    this.welcome = welcome;
  }

  public boolean isModelled() {
    if (!scheduler.rules.surroundings().isModelled()) {
      return false;
    } else if (Support.MISSING != null) {
      context.warn(
          "network",
          "sockets are real and have no faults, because the modelled network needs "
              + Support.MISSING);
    }
    return Support.MISSING == null;
  }

  /** As {@link #isModelled}, for a caller that goes by the answer. */
  public boolean usesModel() {
    hasUsedModel |= isModelled();
    return hasUsedModel;
  }

  public boolean hasUsedModel() {
    return hasUsedModel;
  }

  /** Whether a read of a stream may meet a fault. By then the classes that it needs have loaded. */
  public boolean hasFallibleStreams() {
    return files.hasFallibleStreams;
  }

  public boolean hasPeersOutside() {
    return real.isActive();
  }

  /** Lets what the run is about to start, or to connect to, reach its servers. */
  public void admitOutsiders() {
    hasOutsiders = true;
    ModelledSockets made = model;
    if (made != null) {
      made.twins.openDoors();
    }
  }

  void noteRealSocket() {
    if (scheduler.outside.influence() == null) {
      Site site = Origin.site();
      scheduler.outside.noteInfluence(scheduler.current(), "used a real socket", site);
    }
  }

  /**
   * The place in the program of an operation that is about to be made. Unwinds the thread if the
   * run is over.
   */
  Site beginOperation() {
    Site site = Origin.site();
    context.task(site);
    return site;
  }

  public @Nullable Object call(Call call) throws Throwable {
    switch (call.kind) {
      case SOCKET, UNIX_SOCKET, PIPE, COUNTER, POLLER -> {
        SystemHooks.isUsed = true;
        boolean isLasting = Origin.isLasting();
        if (!isLasting && usesModel()) {
          return model().create(call);
        } else if (isLasting) {
          admitOutsiders();
        }
        return real.create(call, isLasting);
      }
      case DEFAULT_GROUP,
          ALLOCATE_EVENTS,
          FREE_EVENTS,
          NEW_THREAD,
          DRAIN_LATER,
          AWAIT_PROCESS,
          CACHE_NAME -> {
        return services.call(call);
      }
      case OPEN_STREAM,
          READ_STREAM,
          WRITE_STREAM,
          RENAME_FILE,
          OPEN_PATH,
          RENAME_PATH,
          READ_AT,
          WRITE_AT,
          SYNC -> {
        return files.call(call);
      }
      default -> {
        if (isOnModel(call)) {
          return scheduler.ending() != null && isHarmless(call.kind)
              ? ignore(call)
              : model().call(call);
        }
        return call.mayBeOnFile() && !real.has(call.number()) ? files.call(call) : real.call(call);
      }
    }
  }

  private ModelledSockets model() {
    ModelledSockets made = model;
    if (made == null) {
      made = new ModelledSockets(this);
      model = made;
    }
    return made;
  }

  private static boolean isOnModel(Call call) {
    return call.number() >= Network.FIRST_NUMBER
        || call.kind == SystemCall.INTEREST && call.integer(2) >= Network.FIRST_NUMBER;
  }

  /** Takes the input and output of the run in progress, or null. */
  public static @Nullable Object callFromOutside(@Nullable RunIo io, Call call) throws IOException {
    if (!isOnModel(call)) {
      if (io != null && (call.kind == SystemCall.CLOSE || call.kind == SystemCall.CLOSE_NUMBER)) {
        io.real.forget(call.number());
      }
      return call.pass();
    }
    ModelledSockets sockets = io == null ? null : io.model;
    // A cleaner's selector may be that of an earlier run, whose numbers this one uses again.
    if (io != null
        && sockets != null
        && call.kind == SystemCall.SIGNAL
        && !Gate.isCollector(Thread.currentThread())) {
      io.scheduler.outside.post(() -> sockets.signal(call.number()));
    } else if (io != null && !isHarmless(call.kind)) {
      io.context.strayed();
    }
    if (!isHarmless(call.kind)) {
      throw new SocketException("Bad file descriptor");
    }
    return ignore(call);
  }

  /**
   * Whether it is one of the calls that closing takes. A cleaner makes those, and so does the end
   * of a run.
   */
  private static boolean isHarmless(SystemCall kind) {
    return switch (kind) {
      case CLOSE,
          CLOSE_NUMBER,
          BEGIN_CLOSE,
          SHUTDOWN,
          GET_OPTION,
          SET_OPTION,
          SIGNAL,
          WRITE_ONE,
          INTEREST ->
          true;
      default -> false;
    };
  }

  private static Object ignore(Call call) {
    return call.count(0);
  }

  public void beforeSync(FileDescriptor descriptor) throws IOException {
    files.beforeSync(descriptor);
  }

  /** Comes when the run's threads have unwound. */
  public void close() {
    ModelledSockets made = model;
    if (made != null) {
      made.twins.close();
    }
    services.close();
  }
}
