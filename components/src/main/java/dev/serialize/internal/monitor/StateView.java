package dev.serialize.internal.monitor;

import dev.serialize.internal.drive.RunControl;
import dev.serialize.internal.model.Op;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the user's abstraction and requirements see of a run. */
public record StateView<T>(
    T object, MonitorSpec<T> spec, MonitorThreads<T> threads, List<PathStep> pathSteps) {
  public @Nullable Object field(String name) {
    return new RunControl().quietly(() -> FieldDigest.read(object, name));
  }

  public int waiting(String operation) {
    return count(operation, EnumSet.of(Caller.Place.WAITING));
  }

  public int entering(String operation) {
    return count(
        operation, EnumSet.of(Caller.Place.WOKEN, Caller.Place.PAUSED, Caller.Place.BLOCKED));
  }

  private int count(String operation, Set<Caller.Place> places) {
    spec.named(operation);
    return (int)
        threads.alive().stream()
            .filter(caller -> caller.operation.equals(operation) && places.contains(caller.place()))
            .count();
  }

  public boolean atRest() {
    return threads.alive().stream()
        .noneMatch(caller -> caller.canGoOn() || caller.task.op == Op.SPIN);
  }
}
