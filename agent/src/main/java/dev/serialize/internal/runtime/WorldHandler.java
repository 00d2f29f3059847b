package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.WorldHooks;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Pace;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Site;
import java.io.Closeable;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.util.concurrent.TimeUnit;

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
  public void beforeTransfer(FileDescriptor descriptor) {
    Run run = Run.current;
    Descriptors.makeNonBlocking(descriptor);
    run.usedOutside();
    run.scheduler.emit(run.running.task, Op.IO, null, 0, Site.NONE);
  }

  @Override
  public void afterRead() {
    Run.current.scheduler.emit(Run.current.running.task, Op.IO, null, 0, Site.NONE);
  }

  @Override
  public void awaitReady(Object descriptor, int events, long millis) {
    FileDescriptor polled =
        descriptor instanceof Integer number
            ? Descriptors.wrap(number)
            : (FileDescriptor) descriptor;
    long timeout = millis < 0 ? Scheduler.FOREVER : TimeUnit.MILLISECONDS.toNanos(millis);
    Run run = Run.current;
    if (!Descriptors.isReady(polled, events)) {
      run.scheduler.outside.awaitReady(
          run.task(), () -> Descriptors.isReady(polled, events), timeout);
    }
  }

  @Override
  public void beforeStreamRead(FileInputStream stream) {
    Run run = Run.current;
    run.usedOutside();
    FileDescriptor descriptor = Descriptors.ofUnnamed(stream);
    run.hasTakenInput |= descriptor == FileDescriptor.in;
    if (descriptor != null && !Descriptors.isReady(descriptor, Descriptors.INPUT)) {
      run.resources.countOpenEnds(1);
      while (!Descriptors.isReady(descriptor, Descriptors.INPUT)) {
        awaitReady(descriptor, Descriptors.INPUT, -1);
      }
      run.resources.countOpenEnds(-1);
    }
  }

  @Override
  public boolean isVirtual(Thread thread) {
    return ThreadHandler.isVirtual(thread);
  }

  @Override
  public void connected(int change) {
    Run.current.resources.countConnections(change);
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
