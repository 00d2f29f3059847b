package dev.serialize.api;

import dev.serialize.internal.monitor.PathStep;
import dev.serialize.internal.monitor.StateView;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The explorer's view of a run, as the public type. */
record ViewedState<T>(StateView<T> view) implements MonitorState<T> {
  private record Taken(
      String operation,
      int thread,
      boolean began,
      boolean returned,
      boolean waits,
      @Nullable Object result,
      String data,
      String words)
      implements Transition {
    Taken(PathStep taken) {
      this(
          taken.operation,
          taken.thread,
          taken.began,
          taken.returned,
          taken.waits,
          taken.result,
          taken.data,
          taken.toString());
    }

    @Override
    public String toString() {
      return words;
    }
  }

  @Override
  public T object() {
    return view.object();
  }

  @Override
  public @Nullable Object field(String name) {
    return view.field(name);
  }

  @Override
  public long number(String name) {
    if (field(name) instanceof Number number) {
      return number.longValue();
    }
    throw new UsageException("the field '" + Text.plain(name) + "' holds no number");
  }

  @Override
  public int waiting(String operation) {
    return view.waiting(operation);
  }

  @Override
  public int entering(String operation) {
    return view.entering(operation);
  }

  @Override
  public int returned(String operation) {
    view.spec().named(operation);
    return (int)
        view.pathSteps().stream()
            .filter(step -> step.returned && step.operation.equals(operation))
            .count();
  }

  @Override
  public boolean atRest() {
    return view.atRest();
  }

  @Override
  public Transition last() {
    List<PathStep> path = view.pathSteps();
    return new Taken(path.isEmpty() ? new PathStep("new", 0) : path.get(path.size() - 1));
  }

  @Override
  public List<Transition> path() {
    return view.pathSteps().stream().<Transition>map(Taken::new).toList();
  }
}
