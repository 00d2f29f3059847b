package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.WorldHooks;
import dev.serialize.internal.io.Descriptors;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.net.Endpoint;
import java.io.Closeable;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;

/** Exits and real input and output, from the bridge to the run. */
final class WorldHandler implements WorldHooks.Handler {
  @Override
  public void exit(int status, boolean runHooks) {
    Run run = Run.current;
    Site site = run.armed(Op.HALT);
    run.shutdown.exit(run.task(site), status, runHooks, site);
  }

  @Override
  public void uncaught(Throwable thrown) {
    Run run = Run.current;
    if (!Uncaught.isAllowed(run, thrown)) {
      throw run.scheduler.end(Uncaught.ending(run.task(), thrown));
    }
  }

  @Override
  public void readsStackTrace() {
    Run.current.scheduler.pace.charge(Pace.Work.STACK_TRACE);
  }

  @Override
  public void addShutdownHook(Thread hook) {
    Run.current.shutdown.add(hook);
  }

  @Override
  public boolean removeShutdownHook(Thread hook) {
    return Run.current.shutdown.remove(hook);
  }

  @Override
  public boolean awaitCollection(long nanos) {
    return Run.current.collector.await(nanos);
  }

  @Override
  public void beforeStreamRead(FileInputStream stream) {
    Run run = Run.current;
    run.usedOutside();
    FileDescriptor descriptor = Descriptors.ofUnnamed(stream);
    run.hasTakenInput |= descriptor == FileDescriptor.in;
    if (descriptor != null) {
      run.awaitOpenEnd(() -> Descriptors.isReady(descriptor, Endpoint.IN));
    }
  }

  @Override
  public void spawning() {
    Run.current.io().admitOutsiders();
  }

  @Override
  public void deleteOnExit(File file) {
    Run.current.shutdown.doomed.add(file);
  }

  @Override
  public void opened(Closeable source) {
    Run.current.resources.opened(source);
  }

  @Override
  public void spawned(Process process) {
    Run.current.resources.spawned(process);
  }
}
