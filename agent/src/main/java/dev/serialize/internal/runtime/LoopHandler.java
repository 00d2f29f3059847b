package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Sites;

/** Backward jumps, from the bridge to the model. */
final class LoopHandler implements LoopHooks.Handler {
  @Override
  public boolean endTurn(int site) {
    Run run = Run.current;
    run.noteChanges();
    return run.scheduler.spins.endTurn(run.running.task, site);
  }

  @Override
  public void spin(int number) {
    Run run = Run.current;
    CodeSite site = Sites.get(number);
    run.scheduler.spins.spin(run.task(site), site.counts, site);
  }

  @Override
  public void overrun(int number) {
    Run run = Run.current;
    Site site = Sites.get(number);
    run.scheduler.threads.giveWay(run.task(site), Op.LOOP, site);
  }
}
