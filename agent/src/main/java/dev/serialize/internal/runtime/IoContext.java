package dev.serialize.internal.runtime;

import dev.serialize.internal.io.RunIo;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import java.util.function.BooleanSupplier;

/** What input and output need of their run. */
record IoContext(Run run) implements RunIo.Context {
  @Override
  public Task task(Site site) {
    return run.task(site);
  }

  @Override
  public void usedOutside() {
    run.usedOutside();
  }

  @Override
  public void awaitOutside(BooleanSupplier happened) {
    run.awaitOpenEnd(happened);
  }

  @Override
  public void warn(String about, String warning) {
    run.warnings.put(about, warning);
  }

  @Override
  public void doubt(String why) {
    run.doubt = why;
  }

  @Override
  public void strayed() {
    run.stray = Thread.currentThread().getName();
  }
}
