package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.bridge.ShowHooks;
import dev.serialize.internal.jdk.Receiver;
import dev.serialize.internal.jdk.Role;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.rewrite.ClassRef;
import dev.serialize.internal.rewrite.CodeSite;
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

  private static final int MAX_READS = 100;

  private final Run run;
  private final PutOff putOff = new PutOff();

  /** The locks that the code itself has found free. */
  private final List<Object> taken = new ArrayList<>();

  /** What the code has read, if a report may want to know. */
  private final List<Listener.Read> reads = new ArrayList<>();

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
    reads.clear();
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
  public void showReads() {
    run.listeners.forEach(listener -> listener.violated(reads));
  }

  @Override
  public void beforeRead(@Nullable Object object, int index, int number) {
    CodeSite site = Sites.get(number);
    Gate.beginQuiet();
    Object base = object != null ? object : ClassRef.get(index).resolve();
    boolean isArray = base != null && base.getClass().isArray();
    if (base != null
        && (!isArray || index >= 0 && index < java.lang.reflect.Array.getLength(base))) {
      note(
          base,
          object == null
              ? AccessHandler.staticOffset((Class<?>) base, site)
              : isArray
                  ? AccessHandler.elementOffset(base, index, site)
                  : AccessHandler.fieldOffset(base, site),
          site);
    }
    Gate.endQuiet();
  }

  private void note(Object base, long offset, CodeSite site) {
    if (reads.size() < MAX_READS) {
      reads.add(new Listener.Read(run.shadows.of(base), offset, site));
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
      Object target = Receiver.of(receiver.getClass()).target(receiver);
      JdkSynchronizer lock = JdkSynchronizer.of(target);
      Gate.endQuiet();
      // Even to queue behind another thread, or to wake one afterwards, would change the run.
      if (lock != null && taken.stream().noneMatch(own -> own == target) && lock.isBusy()) {
        giveUp();
      }
      taken.add(target);
    } else if (ShowHooks.on && site > 0 && !method.equals("unlock")) {
      Gate.beginQuiet();
      Receiver known = Receiver.of(receiver.getClass());
      Role kind = known.role(receiver);
      if (kind == Role.SAFE || kind == Role.UNSAFE) {
        note(known.target(receiver), kind == Role.SAFE ? 0 : Shadow.WHOLE, Sites.get(site));
      }
      Gate.endQuiet();
    }
  }

  @Override
  public void giveUp() {
    wasPutOff = true;
    throw putOff;
  }
}
