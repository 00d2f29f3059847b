package dev.serialize.internal.io;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.world.JdkWorker;
import java.nio.channels.AsynchronousChannelGroup;
import java.nio.channels.spi.AsynchronousChannelProvider;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Gives a run its own of what the JDK would do for it on threads of the whole JVM. */
final class JdkServices {
  private final RunIo io;

  /** The native memory of the channel groups that are still open. */
  private final Set<Long> eventArrays = new HashSet<>(0);

  private @Nullable AsynchronousChannelGroup defaultGroup;

  JdkServices(RunIo io) {
    this.io = io;
  }

  @Nullable Object call(Call call) throws Throwable {
    if (!io.usesModel()) {
      return call.pass();
    }
    return switch (call.kind) {
      case DEFAULT_GROUP -> defaultGroup((AsynchronousChannelProvider) call.get(0));
      case NEW_THREAD -> newThread(call);
      case AWAIT_PROCESS -> exitOf((CompletableFuture<?>) requireNonNull(call.make()));
      // The JDK closes a connection that it cannot queue for its cleaning thread.
      case DRAIN_LATER -> false;
      // Only a JVM's first lookup of a name does this, so it must not draw from the seed.
      case CACHE_NAME -> call.make();
      default -> eventArray(call);
    };
  }

  private Object eventArray(Call call) throws Throwable {
    if (call.kind == SystemCall.FREE_EVENTS) {
      eventArrays.remove(call.wide(0));
    } else if (call.site.caller.endsWith("Port")) {
      long address = call.makeForCount();
      eventArrays.add(address);
      return address;
    }
    return call.pass();
  }

  private static Thread newThread(Call call) {
    boolean isNamed = call.get(0) instanceof String;
    return new JdkWorker(
        (Runnable) call.get(isNamed ? 1 : 0),
        isNamed ? (String) call.get(0) : "AsynchronousChannelGroup");
  }

  private Object defaultGroup(AsynchronousChannelProvider provider) throws Exception {
    if (defaultGroup == null) {
      defaultGroup =
          underControl(
              () ->
                  provider.openAsynchronousChannelGroup(
                      Executors.newCachedThreadPool(
                          task -> new JdkWorker(task, "AsynchronousChannelGroup")),
                      -1));
    }
    return defaultGroup;
  }

  /** A future that a thread of the run completes, once the JDK's reaper has completed its own. */
  private CompletableFuture<Object> exitOf(CompletableFuture<?> reaped) throws Exception {
    CompletableFuture<Object> own = new CompletableFuture<>();
    Runnable reap =
        () -> {
          Gate.beginQuiet();
          io.context.awaitOutside(reaped::isDone);
          Object status = reaped.join();
          Gate.endQuiet();
          own.complete(status);
        };
    return underControl(
        () -> {
          new JdkWorker(reap, "process reaper").start();
          return own;
        });
  }

  /** Runs the JDK's code with its hooks, but with no switch unless it must wait. */
  private <T> T underControl(Callable<T> code) throws Exception {
    Task task = io.scheduler.current();
    task.atomic++;
    Gate.endQuiet();
    try {
      return code.call();
    } finally {
      Gate.beginQuiet();
      task.atomic--;
    }
  }

  void close() {
    eventArrays.forEach(Internals::free);
    eventArrays.clear();
  }
}
