package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.rewrite.Sites;
import dev.serialize.internal.watch.Evaluator;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Runs an invariant's or a probe's code on the thread that is between two steps. The gate is shut,
 * so that code takes no step and leaves no trace. The only thing that its hooks do is to put it off
 * when it wants a lock that some thread holds.
 */
public final class WatchEvaluator implements Evaluator, Gate.Evaluation {
  private static final class PutOff extends Error {
    PutOff() {
      super("a lock is held", null, false, false);
    }
  }

  private final Run run;
  private final PutOff putOff = new PutOff();

  /** The locks that the code itself has found free. */
  private final List<Object> taken = new ArrayList<>();

  private boolean wasPutOff;
  private long time;

  WatchEvaluator(Run run) {
    this.run = run;
  }

  @Override
  public <T> @Nullable T look(Callable<T> code, long present) throws Exception {
    int turnsLeft = LoopHooks.turnsLeft;
    boolean changed = LoopHooks.changed;
    wasPutOff = false;
    taken.clear();
    time = present;
    Gate.evaluation = this;
    try {
      T result = code.call();
      // The code may have caught our error.
      return wasPutOff ? null : result;
    } catch (Exception | Error e) {
      if (wasPutOff) {
        return null;
      }
      throw e;
    } finally {
      Gate.evaluation = null;
      LoopHooks.turnsLeft = turnsLeft;
      LoopHooks.changed = changed;
    }
  }

  @Override
  public long time() {
    return time;
  }

  @Override
  public void needMonitor(Object object) {
    Shadow monitor = run.shadows.find(object);
    if (monitor != null && monitor.owner() != null) {
      giveUp();
    }
  }

  @Override
  public void beforeCall(Object receiver, int site) {
    String method = Sites.get(site).subject;
    if (method.startsWith("lock") || method.endsWith("Lock")) {
      Gate.beginQuiet();
      Object target = Role.of(receiver.getClass()).target(receiver);
      JdkSynchronizer lock = JdkSynchronizer.of(target);
      Gate.endQuiet();
      // Even to queue behind another thread, or to wake one afterwards, would change the run.
      if (lock != null && taken.stream().noneMatch(own -> own == target) && lock.isBusy()) {
        giveUp();
      }
      taken.add(target);
    }
  }

  @Override
  public void giveUp() {
    wasPutOff = true;
    throw putOff;
  }
}
