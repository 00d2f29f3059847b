package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an object and the statics held at one moment of the run in progress. */
public final class HeapState {
  private final Run run = requireNonNull(Run.published());
  private final Object root;
  private final List<Class<?>> classes = List.copyOf(run.initialized);
  private final @Nullable Long hash;

  /** Both methods must be called with the gate shut. */
  public HeapState(Object root) {
    this.root = root;
    hash = Fingerprint.of(run, root, classes);
  }

  /** True also if there is too much to compare. */
  public boolean hasChanged() {
    return hash == null || !hash.equals(Fingerprint.of(run, root, classes));
  }
}
