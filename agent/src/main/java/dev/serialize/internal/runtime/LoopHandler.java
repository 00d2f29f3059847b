package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Sites;

/** Backward jumps, from the bridge to the model. */
final class LoopHandler implements LoopHooks.Handler {
  /** Whether the turn that has just ended wrote nothing. */
  private boolean idle;

  @Override
  public boolean endTurn(int site) {
    Run run = Run.current;
    run.noteChanges();
    boolean entering = LoopHooks.entering;
    LoopHooks.entering = false;
    if (!entering && run.scheduler.pace.wantsTurns() && !Sites.get(site).counts) {
      run.scheduler.pace.setOpenEnded(true);
    }
    idle = run.scheduler.spins.endTurn(run.running.task, site);
    if (idle && LoopHooks.wantsRoots && run.running.loops != null) {
      run.running.loops.roots.clear();
    }
    return idle || run.polling.countTurn(site, entering);
  }

  @Override
  public void root(Object object) {
    Run.current.polling.root(object);
  }

  @Override
  public void spin(int number) {
    Run run = Run.current;
    CodeSite site = Sites.get(number);
    if (idle) {
      run.scheduler.spins.spin(run.task(site), site.counts, site);
    } else {
      run.polling.probe(site);
    }
  }

  @Override
  public void overrun(int number) {
    Run run = Run.current;
    Site site = Sites.get(number);
    Snapshot snapshot = run.snapshots == null ? null : run.snapshots.taking;
    if (snapshot != null) {
      snapshot.overruns.add(new Snapshot.Overrun(site, run.scheduler.pace.isOpenEnded()));
    }
    run.scheduler.threads.giveWay(run.task(site), Op.LOOP, site);
  }
}
