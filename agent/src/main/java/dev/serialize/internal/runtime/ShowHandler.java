package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.ShowHooks;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.rewrite.Sites;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Arguments, results and the tasks of pools, from the bridge to the listeners. */
final class ShowHandler implements ShowHooks.Handler {
  @Override
  public void show(@Nullable Object value, int site, boolean isResult) {
    Run run = Run.current;
    for (Listener listener : run.listeners) {
      listener.value(run.running.task, Sites.get(site), value, isResult);
    }
  }

  @Override
  public void submitted(Object work) {
    Run run = Run.current;
    for (Object each : isPlainList(work) ? ((List<?>) work).toArray() : new Object[] {work}) {
      for (Listener listener : each == null ? List.<Listener>of() : run.listeners) {
        listener.submitted(run.running.task, run.shadows.of(each));
      }
    }
  }

  /** Whether it is a list that has its elements at hand, with no lock or other list in between. */
  private static boolean isPlainList(Object object) {
    String type = object.getClass().getName();
    return type.equals("java.util.ArrayList")
        || type.equals("java.util.Arrays$ArrayList")
        || type.startsWith("java.util.ImmutableCollections$List");
  }

  @Override
  public void called(Object work) {
    Run run = Run.current;
    Shadow shadow = run.shadows.find(work);
    if (shadow != null) {
      for (Listener listener : run.listeners) {
        listener.called(run.running.task, shadow);
      }
    }
  }
}
